#include <algorithm>
#include <set>

#include "core/text/strings.hpp"
#include "flows/filter/filter_text.hpp"
#include "generators/capacitor_array/placement.hpp"

namespace cairo::sc {
namespace {

std::string as_word(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return !is_word_character(c); }, '_');
  return text;
}

std::string claim(std::string name, std::set<std::string>& taken) {
  while (!taken.insert(lower_case(name)).second) name += '_';
  return name;
}

}  // namespace

double drawn_units(const Structure& structure, const Block& block, size_t capacitor) {
  double least = 1;
  for (const size_t other : block.capacitors)
    least = std::min(least, structure.circuit.capacitors[other].units);
  const double units = structure.circuit.capacitors[capacitor].units / least;
  // A fraction finer than the grid would still cost a cell.
  return std::abs(units - std::round(units)) < 2e-4 ? std::round(units) : units;
}

std::vector<const SwitchCell*> all_switch_cells(const Structure& structure) {
  std::vector<const SwitchCell*> cells;
  const auto add = [&](const std::vector<SwitchCell>& some) {
    for (const SwitchCell& cell : some) cells.push_back(&cell);
  };
  add(structure.input_switches);
  for (const Block& block : structure.blocks) {
    add(block.top_switches);
    add(block.output_switches);
  }
  return cells;
}

std::string FilterNames::clock(const Circuit& circuit, const Phase& phase, bool inverted) {
  return fmt::format("clk_{}{}{}", phase.is_complement ? "not_" : "",
                     as_word(lower_case(circuit.clocks[phase.clock].name.text)), inverted ? "_b" : "");
}

FilterNames::FilterNames(const Structure& structure, const FilterStyle& style) {
  const Circuit& circuit = structure.circuit;
  std::set<std::string> taken{"vin", "vout", "agnd", "vdd", "vss"};
  std::set<std::pair<Phase, bool>> used;
  for (const SwitchCell* cell : all_switch_cells(structure)) {
    for (const auto& entry : cell->throws)
      used.insert({{entry.second, false}, {entry.second, cell->carries_signal}});
  }
  for (const auto& [phase, inverted] : used) {
    clocks.push_back(clock(circuit, phase, inverted));
    if (!taken.insert(clocks.back()).second)
      fail(Code::duplicate_name, circuit.clocks[phase.clock].name.where, "two clocks would have the pin {}",
           clocks.back());
  }
  for (const std::string& port : style.amplifier.ports) {
    if (std::set<std::string>{"inp", "inn", "out", "vdd", "vss"}.count(lower_case(port)) == 0)
      shared_ports.push_back(claim(as_word(port), taken));
  }
  for (NodeId node = 0; node < circuit.nodes.size(); ++node) {
    nets.push_back(node == ground          ? "agnd"
                   : node == circuit.input ? "vin"
                   : node == circuit.output
                       ? "vout"
                       : claim("n_" + as_word(lower_case(circuit.nodes[node].text)), taken));
  }
  capacitors.resize(circuit.capacitors.size());
  for (const Block& block : structure.blocks) {
    for (const size_t index : block.capacitors) {
      const std::string& label = circuit.capacitors[index].name.text;
      const std::string name =
          "XC_" + as_word(label.ends_with(".C") ? label.substr(0, label.size() - 2) : label);
      const double units = drawn_units(structure, block, index);
      capacitors[index].push_back(claim(name, taken));
      if (units > 2 && fraction_of(units) > 0) capacitors[index].push_back(claim(name + "_part", taken));
    }
  }
}

}  // namespace cairo::sc
