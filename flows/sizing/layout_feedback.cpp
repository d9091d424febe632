#include "flows/sizing/layout_feedback.hpp"

#include "formats/netlists/editable_circuit.hpp"

namespace cairo {

void LayoutFeedback::learn(const Circuit& circuit, const Extracted& extracted) {
  for (const Drawn& element : drawn_elements(extracted.flat)) {
    const int index = circuit.find_element(element.name);
    if (index >= 0 && element.device.type->kind == DeviceKind::mos)
      drawn[static_cast<size_t>(index)] = element.device;
  }
  wiring.clear();
  if (level_of_detail != FeedbackLevel::everything) return;
  for (const NetId id : circuit.nets.ids()) {
    const NetParasitics& net = extracted.net(id);
    wiring.push_back({id, no_net, (net.ground_ff + net.well_ff) * 1e-15});
    for (const auto& [other, femtofarads] : net.coupling_ff) {
      if (other > id) wiring.push_back({id, circuit.nets.has(other) ? other : no_net, femtofarads * 1e-15});
    }
  }
}

const DrawnDevice* LayoutFeedback::drawn_as(size_t element) const {
  const auto found = drawn.find(element);
  return found == drawn.end() ? nullptr : &found->second;
}

double LayoutFeedback::corrected(const Estimate& estimate) const {
  const auto found = corrections.find(estimate.name.text);
  if (found == corrections.end()) return estimate.value;
  const auto [measured, estimated] = found->second;
  return estimate.errs_by_ratio && measured * estimated > 0 ? estimate.value * measured / estimated
                                                            : estimate.value + measured - estimated;
}

std::pair<Junction, Junction> LayoutFeedback::junctions(const DeviceType& type, const Technology& tech,
                                                        double width_um,
                                                        const DrawnDevice* last_drawn) const {
  if (level_of_detail == FeedbackLevel::nothing) return {};
  const double column =
      max(type.mos.min_column, tech.cut(tech.cut_above(tech.diffusion)).size + 2 * type.mos.contact_to_gate)
          .um();
  const auto scaled = [](const Junction& junction, double factor) {
    return Junction{junction.area_um2 * factor, junction.perimeter_um * factor};
  };
  const Junction unfolded{column * width_um, 2 * (column + width_um)};
  if (level_of_detail == FeedbackLevel::unfolded_junctions) return {unfolded, unfolded};
  if (last_drawn == nullptr) return {scaled(unfolded, 0.5), scaled(unfolded, 0.5)};
  const double growth = width_um / last_drawn->width.um();
  return {scaled(last_drawn->drain, growth), scaled(last_drawn->source, growth)};
}

std::string LayoutFeedback::netlist(const Extracted& extracted, SpiceDetail detail) const {
  if (level_of_detail == FeedbackLevel::everything) return write_spice(extracted, detail);
  EditableCircuit known(extracted);
  known.drop_wiring();
  known.each_transistor([&](DrawnDevice& device, const Occurrence& /*occurrence*/) {
    std::tie(device.drain, device.source) =
        junctions(*device.type, extracted.tech, device.width.um(), &device);
  });
  return known.spice(SpiceDetail::capacitance);
}

}  // namespace cairo
