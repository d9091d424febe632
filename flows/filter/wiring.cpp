#include "flows/filter/wiring.hpp"

#include "flows/filter/response.hpp"
#include "flows/numeric/least_squares.hpp"
#include "generators/capacitor_array/placement.hpp"

namespace cairo {

sc::Circuit as_extracted(sc::Circuit circuit, const sc::FilterNames& names, const Extracted& extracted) {
  std::map<std::string, double> plates_ff;
  for (const Drawn& drawn : drawn_elements(extracted.flat))
    plates_ff[drawn.name] = 1e15 * drawn.device.copies * drawn.device.value;
  const char prefix = extracted.tech.generic("capacitor").prefix;
  for (size_t i = 0; i < circuit.capacitors.size(); ++i) {
    circuit.capacitors[i].units = 0;
    for (const std::string& name : names.capacitors[i])
      circuit.capacitors[i].units += plates_ff.at(prefix == 'X' ? name : prefix + name);
  }
  const auto node_of = [&](NetId net) {
    const auto found = std::ranges::find(names.nets, extracted.name(net));
    return found == names.nets.end() ? sc::ground : static_cast<sc::NodeId>(found - names.nets.begin());
  };
  for (const NetId net : extracted.top().nets.ids()) {
    const sc::NodeId node = node_of(net);
    if (node == sc::ground) continue;
    circuit.capacitors.push_back({{}, node, sc::ground, extracted.net(net).ground_ff});
    for (const auto& [other, femtofarads] : extracted.net(net).coupling_ff) {
      if (node_of(other) < node) circuit.capacitors.push_back({{}, node, node_of(other), femtofarads});
    }
  }
  return circuit;
}

sc::Structure trimmed_for(const std::vector<std::pair<double, double>>& wanted, sc::Structure sized,
                          const sc::Circuit& drawn) {
  constexpr double noticeable_db = 0.002;
  constexpr double noticeable_units = 0.002;
  constexpr double most_units = 0.5;
  std::vector<sc::Capacitor> trimmed = sized.circuit.capacitors;
  std::vector<size_t> free;
  for (const sc::Block& block : sized.blocks) {
    for (const size_t index : block.capacitors) {
      trimmed[index].units = sc::drawn_units(sized, block, index);
      if (fraction_of(trimmed[index].units) > 0) free.push_back(index);
    }
  }
  const auto units_with = [&](size_t i, double change) {
    return std::max(1.0, trimmed[free[i]].units + change);
  };
  const auto misses = [&](const std::vector<double>& changes) {
    sc::Circuit circuit = drawn;
    std::vector<double> result;
    for (size_t i = 0; i < free.size(); ++i) {
      circuit.capacitors[free[i]].units *= units_with(i, changes[i]) / trimmed[free[i]].units;
      result.push_back(changes[i] / noticeable_units);
    }
    const sc::Response response(circuit);
    for (const auto& [hertz, gain_db] : wanted)
      result.push_back((response.gain_db(hertz) - gain_db) / noticeable_db);
    return result;
  };
  const std::vector<double> changes = least_squares(free.size(), misses, most_units, 1);
  for (size_t i = 0; i < free.size(); ++i) trimmed[free[i]].units = units_with(i, changes[i]);
  sized.circuit.capacitors = std::move(trimmed);
  return sized;
}

}  // namespace cairo
