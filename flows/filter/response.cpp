// Charge conservation phase by phase, as in SWITCAP (Fang, Tsividis and Wing 1983), for ideal switches and
// amplifiers with no bandwidth limit.
#include "flows/filter/response.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/geometry/components.hpp"

namespace cairo::sc {
namespace {

constexpr double instant = 1e-9;
/// Keeps a node defined while all its switches are open.
constexpr double least_units = 1e-9;

int cycle_of(const Circuit& circuit) {
  constexpr int longest_cycle = 64;
  int cycle = std::lcm(circuit.input_hold.value_or(Sampling{}).periods,
                       circuit.output_hold.value_or(Sampling{}).periods);
  for (const Clock& clock : circuit.clocks)
    cycle = std::min(std::lcm(cycle, clock.periods), longest_cycle + 1);
  if (cycle > longest_cycle)
    fail(Code::limit_exceeded, circuit.where, "the clocks repeat only after more than {} periods",
         longest_cycle);
  return cycle;
}

std::vector<double> edges_of(const Circuit& circuit, int cycle) {
  std::vector<double> all{0, static_cast<double>(cycle)};
  const auto repeat = [&](double time, int periods) {
    for (int start = 0; start < cycle; start += periods) all.push_back(start + time);
  };
  for (const Clock& clock : circuit.clocks) {
    repeat(clock.from, clock.periods);
    repeat(clock.to, clock.periods);
  }
  for (const std::optional<Sampling>& hold : {circuit.input_hold, circuit.output_hold}) {
    if (hold) repeat(hold->time, hold->periods);
  }
  std::ranges::sort(all);
  std::vector<double> edges;
  for (const double time : all) {
    if (edges.empty() || time > edges.back() + instant) edges.push_back(time);
  }
  return edges;
}

bool is_closed(const Circuit& circuit, const Switch& element, double time) {
  const Clock& clock = circuit.clocks[element.phase.clock];
  const double within = std::fmod(time, clock.periods);
  const bool is_high = clock.from < clock.to ? within > clock.from && within < clock.to
                                             : within > clock.from || within < clock.to;
  return is_high != element.phase.is_complement;
}

/// By node. Ground's group is 0.
std::vector<size_t> groups_at(const Circuit& circuit, double time) {
  Links links;
  for (const Switch& element : circuit.switches) {
    if (is_closed(circuit, element, time)) links.emplace_back(element.a, element.b);
  }
  std::vector<size_t> groups = connected_components(circuit.nodes.size(), links);
  std::vector<NodeId> driven{ground, circuit.input};
  for (const Amplifier& amplifier : circuit.amplifiers) driven.push_back(amplifier.out);
  for (size_t i = 0; i < driven.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (groups[driven[i]] != groups[driven[j]]) continue;
      const auto culprit = std::ranges::find_if(circuit.switches, [&](const Switch& element) {
        return is_closed(circuit, element, time) && (element.a == driven[i] || element.b == driven[i]);
      });
      const Word& blamed = culprit != circuit.switches.end() ? culprit->name : circuit.amplifiers[i - 2].name;
      fail(Code::unsupported_filter, blamed.where, "{} joins the driven nodes {} and {}", blamed.text,
           circuit.nodes[driven[j]].text, circuit.nodes[driven[i]].text);
    }
  }
  return groups;
}

/// Moves the voltages on by one phase, whose input is the column `input`.
ComplexMatrix next_phase(const Circuit& circuit, const std::vector<size_t>& groups,
                         const ComplexMatrix& before, size_t input) {
  const size_t count = std::ranges::max(groups) + 1;
  ComplexMatrix system(count, count);
  ComplexMatrix known(count, before.columns());
  const auto conserve = [&](NodeId plate, NodeId facing, double units) {
    system(groups[plate], groups[plate]) += units;
    system(groups[plate], groups[facing]) -= units;
    for (size_t column = 0; column < before.columns(); ++column)
      known(groups[plate], column) += units * (before(plate, column) - before(facing, column));
  };
  for (NodeId node = 0; node < groups.size(); ++node) conserve(node, ground, least_units);
  for (const Capacitor& capacitor : circuit.capacitors) {
    conserve(capacitor.top, capacitor.bottom, capacitor.units);
    conserve(capacitor.bottom, capacitor.top, capacitor.units);
  }
  // A driven group takes any charge, so its row says what drives it instead.
  const auto drive = [&](NodeId node) {
    for (size_t column = 0; column < count; ++column)
      system(groups[node], column) = column == groups[node] ? 1 : 0;
    for (size_t column = 0; column < before.columns(); ++column) known(groups[node], column) = 0;
  };
  drive(ground);
  drive(circuit.input);
  known(groups[circuit.input], input) = 1;
  for (const Amplifier& amplifier : circuit.amplifiers) {
    drive(amplifier.out);
    system(groups[amplifier.out], groups[amplifier.plus]) -= amplifier.gain;
    system(groups[amplifier.out], groups[amplifier.minus]) += amplifier.gain;
  }
  const std::optional<ComplexMatrix> solved = solve(system, known);
  if (!solved)
    fail(Code::unsupported_filter, circuit.where, "the circuit's equations have no single solution");
  ComplexMatrix after(before.rows(), before.columns());
  for (size_t column = 0; column < before.columns(); ++column) {
    for (NodeId node = 0; node < groups.size(); ++node) after(node, column) = (*solved)(groups[node], column);
  }
  return after;
}

bool falls_on(const Sampling& sampling, double time) {
  return std::abs(std::remainder(time - sampling.time, sampling.periods)) < instant;
}

}  // namespace

Response::Response(const Circuit& circuit)
    : period_(circuit.period), output_(circuit.output), cycle_(cycle_of(circuit)) {
  const std::vector<double> edges = edges_of(circuit, cycle_);
  const size_t phases = edges.size() - 1;
  const std::vector<size_t> last = groups_at(circuit, (edges[phases - 1] + edges[phases]) / 2);
  states_.resize(std::ranges::max(last) + 1);
  at_end_ = ComplexMatrix(last.size(), states_.size() + phases);
  for (NodeId node = 0; node < last.size(); ++node) {
    states_[last[node]] = node;
    at_end_(node, last[node]) = 1;
  }
  const Sampling reading = circuit.output_hold.value_or(Sampling{cycle_, edges[1], false});
  for (size_t phase = 0; phase < phases; ++phase) {
    const double middle = (edges[phase] + edges[phase + 1]) / 2;
    const std::optional<Sampling>& hold = circuit.input_hold;
    input_times_.push_back(hold ? hold->time +
                                      hold->periods * std::floor((middle - hold->time) / hold->periods)
                                : edges[phase + 1]);
    at_end_ = next_phase(circuit, groups_at(circuit, middle), at_end_, states_.size() + phase);
    if (falls_on(reading, edges[phase + (reading.is_just_after ? 0 : 1)]))
      readings_.push_back({edges[phase + 1], at_end_});
  }
}

double Response::gain_db(double hertz, NodeId node) const {
  const auto phasor = [&](double periods) {
    return std::polar(1.0, 2 * std::numbers::pi * hertz * period_ * periods);
  };
  const size_t count = states_.size();
  const auto from_inputs = [&](const ComplexMatrix& volts, NodeId row) {
    Complex sum;
    for (size_t phase = 0; phase < input_times_.size(); ++phase)
      sum += volts(row, count + phase) * phasor(input_times_[phase]);
    return sum;
  };
  ComplexMatrix system(count, count);
  ComplexMatrix driven(count, 1);
  for (size_t row = 0; row < count; ++row) {
    for (size_t column = 0; column < count; ++column) system(row, column) = -at_end_(states_[row], column);
    system(row, row) += phasor(cycle_) * (1 + 1e-12);  // An integrator's pole must not lie exactly on 0 Hz.
    driven(row, 0) = from_inputs(at_end_, states_[row]);
  }
  const std::optional<ComplexMatrix> start = solve(system, driven);
  Complex total;
  for (const Reading& reading : readings_) {
    Complex volts = from_inputs(reading.volts, node);
    for (size_t state = 0; start && state < count; ++state)
      volts += reading.volts(node, state) * (*start)(state, 0);
    total += volts / phasor(reading.time);
  }
  return 20 * std::log10(std::max(std::abs(total) / static_cast<double>(readings_.size()), 1e-15));
}

std::optional<NodeId> Response::runaway() const {
  constexpr int doublings = 24;
  constexpr double beyond_any_stable_gain = 1e12;
  const size_t count = states_.size();
  ComplexMatrix power(count, count);
  for (size_t row = 0; row < count; ++row) {
    for (size_t column = 0; column < count; ++column) power(row, column) = at_end_(states_[row], column);
  }
  for (int step = 0; step < doublings; ++step) {
    power = product(power, power);
    std::pair<double, NodeId> largest;
    for (size_t row = 0; row < count; ++row) {
      for (size_t column = 0; column < count; ++column)
        largest = std::max(largest, {std::abs(power(row, column)), states_[row]});
    }
    if (largest.first > beyond_any_stable_gain) return largest.second;
  }
  return std::nullopt;
}

}  // namespace cairo::sc
