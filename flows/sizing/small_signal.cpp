#include "flows/sizing/small_signal.hpp"

#include <numbers>

#include "generators/capacitor/plates.hpp"
#include "generators/resistor/resistor.hpp"
#include "interpreter/extract/matching.hpp"

namespace cairo {
namespace {

/// Of a passive that the plan leaves as the netlist has it.
double nominal_value(const Element& element) {
  if (element.value > 0) return element.value;
  const DeviceType& type = *element.type;
  return element.kind == DeviceKind::resistor ? segment_ohms(type, element.width, element.length)
                                              : plate_farads(type, {element.width, element.length});
}

}  // namespace

SmallSignal::SmallSignal(const PlanContext& context, const Proposal& proposal, const LayoutFeedback& feedback)
    : circuit_(context.circuit),
      proposal_(proposal),
      drives_(circuit_.nets.size() + 1),
      elements_(drives_.size(), drives_.size()) {
  const Amplifier& amplifier = *proposal.amplifier;
  const bool is_differential = amplifier.out_minus != no_net;
  drives_.back() = drives_[node(context.substrate)] = 0;
  for (const auto& [net, level] : proposal.biases) {
    if (level.dimension == dimension::voltage) drives_[node(net)] = 0;
  }
  drives_[node(amplifier.plus)] = is_differential ? 0.5 : 0;
  drives_[node(amplifier.minus)] = is_differential ? -0.5 : -1;

  for (const NetId out : {amplifier.out, amplifier.out_minus}) add_between(out, no_net, {0, amplifier.load});
  for (const LayoutFeedback::Capacitor& wire : feedback.wiring) add_between(wire.a, wire.b, {0, wire.farads});
  for (size_t index = 0; index < circuit_.elements.size(); ++index) {
    const Element& element = circuit_.elements[index];
    if (element.kind == DeviceKind::resistor || element.kind == DeviceKind::capacitor) {
      const bool is_set = proposal.passives.contains(index);
      const double value = is_set ? proposal.passives.at(index) : nominal_value(element);
      const double copies = is_set ? 1 : element.copies;
      add_between(element.nets[pin::first_end], element.nets[pin::second_end],
                  copies * (element.kind == DeviceKind::resistor ? Complex(1 / value) : Complex(0, value)));
    } else if (proposal.transistors.contains(index)) {
      add_transistor(element, proposal.transistors.at(index));
    } else {
      fail_with_hint(Code::bad_plan, amplifier.where, fmt::format("{} has no operating point", element.name),
                     "the cell must be flat, and each transistor needs operate(...) before open_loop");
    }
  }
}

void SmallSignal::add_between(NetId a, NetId b, Complex element) {
  elements_(node(a), node(a)) += element;
  elements_(node(b), node(b)) += element;
  elements_(node(a), node(b)) -= element;
  elements_(node(b), node(a)) -= element;
}

void SmallSignal::add_transistor(const Element& element, const SizedTransistor& sized) {
  const Biased& point = sized.per_metre;
  const std::array drain_row{point.gds, point.gm, -point.gms};
  const size_t bulk = node(element.nets[pin::bulk]);
  for (const TerminalId row : {pin::drain, pin::gate, pin::source}) {
    for (const TerminalId column : {pin::drain, pin::gate, pin::source}) {
      const double conductance = row == pin::gate    ? 0
                                 : row == pin::drain ? drain_row[column.index()]
                                                     : -drain_row[column.index()];
      const Complex entry =
          sized.width * Complex(conductance, point.farads[3 * row.index() + column.index()]);
      elements_(node(element.nets[row]), node(element.nets[column])) += entry;
      elements_(node(element.nets[row]), bulk) -= entry;
      elements_(bulk, node(element.nets[column])) -= entry;
      elements_(bulk, bulk) += entry;
    }
  }
  for (const TerminalId side : {pin::drain, pin::source}) {
    const Junction& drawn = side == pin::drain ? sized.drain : sized.source;
    const DeviceTable::Junction law = sized.table->junction(sized.vsb + (side == pin::drain ? sized.vds : 0));
    add_between(element.nets[side], element.nets[pin::bulk],
                {0, law.per_area * drawn.area_um2 * 1e-12 +
                        law.per_perimeter * std::max(0.0, drawn.perimeter_um * 1e-6 - sized.width)});
  }
}

Complex SmallSignal::output(double hertz, std::optional<std::pair<NetId, NetId>> injected) const {
  constexpr double leakage = 1e-13;  // Keeps a node with nothing but gates on it defined.
  std::vector<size_t> free;
  for (size_t index = 0; index < drives_.size(); ++index) {
    if (!drives_[index]) free.push_back(index);
  }
  const auto admittance = [&](size_t row, size_t column) {
    return Complex(elements_(row, column).real(),
                   2 * std::numbers::pi * hertz * elements_(row, column).imag());
  };
  ComplexMatrix system(free.size(), free.size());
  ComplexMatrix currents(free.size(), 1);
  for (size_t row = 0; row < free.size(); ++row) {
    for (size_t column = 0; column < free.size(); ++column)
      system(row, column) = admittance(free[row], free[column]);
    system(row, row) += leakage;
    for (size_t other = 0; !injected && other < drives_.size(); ++other)
      currents(row, 0) -= admittance(free[row], other) * drives_[other].value_or(0);
    if (injected)
      currents(row, 0) =
          (free[row] == node(injected->second) ? 1 : 0) - (free[row] == node(injected->first) ? 1 : 0);
  }
  const std::optional<ComplexMatrix> volts = solve(system, currents);
  Complex response;
  for (size_t row = 0; volts && row < free.size(); ++row) {
    if (free[row] == node(proposal_.amplifier->out)) response += (*volts)(row, 0);
    if (free[row] == node(proposal_.amplifier->out_minus)) response -= (*volts)(row, 0);
  }
  return response;
}

LoopFigures SmallSignal::figures() const {
  constexpr double highest_hertz = 1e12;
  constexpr double fine_step = 1.15;
  std::vector<BodePoint> sweep;
  extend(sweep, 0.01, output(0.01));
  // Long strides while the gain is high, short enough for the phase to unwrap; then fine ones to the
  // crossing.
  while (sweep.back().gain_db > 0 && sweep.back().hertz < highest_hertz) {
    const double hertz =
        sweep.back().hertz * std::clamp(std::pow(10, sweep.back().gain_db / 40), fine_step, 8.0);
    extend(sweep, hertz, output(hertz));
  }
  return figures_of(sweep);
}

std::optional<double> SmallSignal::offset(const Extracted& extracted) const {
  const double gain = output(0).real();
  double variance = 0;
  // A gradient shifts all transistors of one model together, so its effects add with their signs.
  std::map<const DeviceType*, std::array<Complex, 2>> by_gradient;
  for (const Drawn& drawn : drawn_elements(extracted.flat)) {
    const auto index = static_cast<size_t>(circuit_.find_element(drawn.name));
    if (!proposal_.transistors.contains(index)) continue;
    const Element& element = circuit_.elements[index];
    const DeviceType::Mismatch& law = element.type->mismatch;
    if (law.vth_mv_um == 0) return std::nullopt;
    const SizedTransistor& sized = proposal_.transistors.at(index);
    const double ohms =
        sized.width * output(0, std::pair(element.nets[pin::drain], element.nets[pin::source])).real() / gain;
    const double per_volt = ohms * sized.per_metre.gm;
    const double per_ratio = ohms * sized.per_metre.amps;
    variance += std::pow(area_factor(drawn.device) * std::hypot(per_volt * law.vth_mv_um * 1e-3,
                                                                per_ratio * law.beta_percent_um * 1e-2),
                         2);
    const Point place = centroid_of(drawn);
    const Point middle = extracted.top().box.centre();
    const Complex micrometres((place.x - middle.x).um(), (place.y - middle.y).um());
    by_gradient[element.type][0] += per_volt * law.vth_uv_per_um * 1e-6 * micrometres;
    by_gradient[element.type][1] += per_ratio * law.beta_ppm_per_um * 1e-6 * micrometres;
  }
  for (const auto& entry : by_gradient) variance += std::norm(entry.second[0]) + std::norm(entry.second[1]);
  return std::sqrt(variance);
}

}  // namespace cairo
