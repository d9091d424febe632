// A transistor's operating point, from any two of its current, its width, its gate voltage and its gm/Id.
#include "flows/sizing/plan_run.hpp"

namespace cairo {
namespace {

constexpr double usual_finger = 5e-6;

Value record_of(const SizedTransistor& sized) {
  const Biased& point = sized.per_metre;
  const auto field = [](double value, const Dimension& dimension) {
    return Value{Quantity{value, dimension}};
  };
  constexpr size_t gate_to_gate = 4;
  return make_record({{"w", field(sized.width, dimension::length)},
                      {"l", field(sized.length, dimension::length)},
                      {"current", field(point.amps * sized.width, dimension::current)},
                      {"vgs", field(point.vgs, dimension::voltage)},
                      {"vds", field(sized.vds, dimension::voltage)},
                      {"vdsat", field(2 * point.amps / point.gm, dimension::voltage)},
                      {"gm_id", field(point.gm / point.amps, dimension::none)},
                      {"gm", field(point.gm * sized.width, dimension::conductance)},
                      {"gds", field(point.gds * sized.width, dimension::conductance)},
                      {"cgg", field(point.farads[gate_to_gate] * sized.width, dimension::capacitance)}});
}

/// Without a drain voltage, the drain is on the gate.
void bias_at(SizedTransistor& sized, std::optional<double> vds, double finger, BiasKey key, double value) {
  sized.vds = vds.value_or(1);
  for (int pass = vds ? 1 : 3; pass > 0; --pass) {
    sized.per_metre = sized.table->at({sized.length, finger, sized.vds, sized.vsb, key, value});
    sized.vds = vds.value_or(sized.per_metre.vgs);
  }
}

}  // namespace

double PlanRun::finger_width(size_t element, double width) const {
  const DrawnDevice* drawn = feedback_.drawn_as(element);
  if (drawn == nullptr) return std::min(width, usual_finger);
  return (feedback_.keeps_fingers ? width : drawn->width.metres()) / drawn->fingers;
}

double PlanRun::drawable_width(size_t element, double width) const {
  const DrawnDevice* drawn = feedback_.drawn_as(element);
  if (drawn != nullptr && feedback_.keeps_widths) return drawn->width.metres();
  const int fingers = drawn != nullptr && feedback_.keeps_fingers ? drawn->fingers : 1;
  const Length finger = context_.tech.snap(Length::from_metres(std::min(width / fingers, 1.0)));
  return (fingers * max(finger, context_.circuit.elements[element].type->min_width)).metres();
}

Value PlanRun::operate(const Call& call, bool sets_sizes) {
  call.named.allow({"l", "current", "w", "vgs", "gm_id", "vds", "vsb"}, "an operating point");
  const std::optional<double> length = positive_option(call, "l", dimension::length);
  const std::optional<double> amps = positive_option(call, "current", dimension::current);
  const std::optional<double> width = positive_option(call, "w", dimension::length);
  const std::optional<double> vgs = positive_option(call, "vgs", dimension::voltage);
  const std::optional<double> gm_id = positive_option(call, "gm_id", dimension::none);
  const std::optional<double> vds = positive_option(call, "vds", dimension::voltage);
  const bool has_gate = vgs || gm_id;
  if (call.positional.size() != 1 || !length || (vgs && gm_id) ||
      (has_gate ? amps.has_value() == width.has_value() : !amps || !width))
    fail_with_hint(Code::bad_arguments, call.where,
                   "an operating point needs transistors, 'l' and two more values",
                   "give two of 'current', 'w', and either 'vgs' or 'gm_id'");
  const std::vector<size_t> all = elements(call);
  const size_t first = all[0];
  const DeviceType* type = context_.circuit.elements[first].type;
  for (const size_t index : all) {
    const Element& other = context_.circuit.elements[index];
    if (other.kind != DeviceKind::mos || other.type != type)
      fail(Code::wrong_type, call.positional[0].where, "{} is not a transistor{}", other.name,
           index == first ? "" : " of the same model");
  }

  const Operand* vsb = call.named.find("vsb");
  SizedTransistor sized{
      .table = &context_.table_for(*type),
      .width = width.value_or(usual_finger),
      .length =
          max(context_.tech.snap(Length::from_metres(std::min(*length, 1.0))), type->min_length).metres(),
      .vsb = vsb != nullptr ? to_number(*vsb, dimension::voltage).value_or(0) : 0};
  if (sized.length > sized.table->lengths.back() * 1.001)
    fail(Code::bad_value, call.named.find("l")->where, "transistors are characterised up to {:g} um long",
         sized.table->lengths.back() * 1e6);
  // A probe stands for no particular folding.
  const auto finger = [&] {
    return sets_sizes ? finger_width(first, sized.width) : std::min(sized.width, usual_finger);
  };
  const auto bias_gate = [&] {
    bias_at(sized, vds, finger(), vgs ? BiasKey::vgs : BiasKey::gm_over_id, vgs ? *vgs : *gm_id);
  };
  // The width sets the fingers' width, which changes the model a little.
  for (int pass = 0; !width && pass < 3; ++pass) {
    bias_gate();
    sized.width = *amps / sized.per_metre.amps;
  }
  if (const double reached = sized.per_metre.gm / sized.per_metre.amps;
      !width && gm_id && reached < 0.9 * *gm_id)
    fail(Code::unreachable, call.named.find("gm_id")->where,
         "a gm/Id of {:g} is beyond {}, whose best is {:.1f}", *gm_id, type->model, reached);
  if (sets_sizes) sized.width = drawable_width(first, sized.width);
  amps ? bias_at(sized, vds, finger(), BiasKey::amps, *amps / sized.width) : bias_gate();

  for (size_t i = 0; sets_sizes && i < all.size(); ++i) {
    std::tie(sized.drain, sized.source) =
        feedback_.junctions(*type, context_.tech, sized.width * 1e6, feedback_.drawn_as(all[i]));
    proposal.transistors[all[i]] = sized;
  }
  return record_of(sized);
}

}  // namespace cairo
