#include <algorithm>
#include <set>

#include "core/text/strings.hpp"
#include "flows/filter/filter_text.hpp"
#include "generators/capacitor/plates.hpp"
#include "generators/capacitor_array/placement.hpp"
#include "generators/capacitor_array/units.hpp"

namespace cairo::sc {
namespace {

std::string card(const Technology& tech, const DeviceType& type, const std::string& name,
                 const std::string& nets, const Point& size) {
  return fmt::format("{}{} {} {} {}={} {}={}", name[0] == type.prefix ? "" : std::string(1, type.prefix),
                     name, nets, type.model, type.width_parameter, tech.spice_size(size.x.um()),
                     type.length_parameter, tech.spice_size(size.y.um()));
}

/// Throw n joins `common` to tn while cn is high, and cnb low.
std::string switch_definition(const SwitchCell& cell, const FilterStyle& style) {
  const Technology& tech = *style.tech;
  const DeviceType& nmos = tech.generic("nmos");
  const DeviceType& pmos = tech.generic("pmos");
  std::string ports = "common";
  std::string cards;
  for (size_t i = 1; i <= cell.throws.size(); ++i) {
    ports += fmt::format(" t{0} c{0}", i) + (cell.carries_signal ? fmt::format(" c{}b", i) : "");
    cards += card(tech, nmos, fmt::format("MN{}", i), fmt::format("t{0} c{0} common vss", i),
                  {style.switch_width, nmos.min_length}) +
             "\n";
    if (cell.carries_signal)
      cards += card(tech, pmos, fmt::format("MP{}", i), fmt::format("t{0} c{0}b common vdd", i),
                    {style.switch_width, pmos.min_length}) +
               "\n";
  }
  return fmt::format(".subckt {} {}{} vss\n{}.ends\n\n", FilterNames::switch_kind(cell), ports,
                     cell.carries_signal ? " vdd" : "", cards);
}

std::string switch_card(const SwitchCell& cell, const Circuit& circuit, const FilterNames& names) {
  std::string text = names.switch_instance(cell) + " " + names.nets[cell.common];
  for (const auto& [node, phase] : cell.throws) {
    text += " " + names.nets[node] + " " + FilterNames::clock(circuit, phase, false);
    if (cell.carries_signal) text += " " + FilterNames::clock(circuit, phase, true);
  }
  return text + (cell.carries_signal ? " vdd" : "") + " vss " + FilterNames::switch_kind(cell) + "\n";
}

std::string capacitor_cards(const Structure& structure, const Block& block, const FilterStyle& style,
                            const FilterNames& names) {
  const Technology& tech = *style.tech;
  const DeviceType& type = tech.generic("capacitor");
  const Point unit = stretched_plate(tech, type, style.unit_farads, 1);
  const auto require_legal = [&](const Point& plate) {
    if (!is_legal_plate(tech, type, plate))
      fail_with_hint(
          Code::bad_size, {},
          fmt::format("{} cannot draw the plates of a {:g} fF unit", tech.name, style.unit_farads * 1e15),
          "choose another --unit");
    return plate;
  };
  std::string text;
  for (const size_t index : block.capacitors) {
    const Capacitor& capacitor = structure.circuit.capacitors[index];
    const std::string nets = names.nets[capacitor.top] + " " + names.nets[capacitor.bottom];
    const double units = drawn_units(structure, block, index);
    if (units > most_matrix_cells)
      fail(Code::limit_exceeded, capacitor.name.where, "{} is more than {} units", capacitor.name.text,
           most_matrix_cells);
    const double share = fraction_of(units) > 0 ? 1 + fraction_of(units) : 0;
    if (const double whole = std::round(units - share); whole > 0)
      text += card(tech, type, names.capacitors[index].front(), nets, require_legal(unit)) +
              fmt::format(" m={}\n", whole);
    if (share > 0)
      text += card(tech, type, names.capacitors[index].back(), nets,
                   require_legal(stretched_plate(tech, type, plate_farads(type, unit), share))) +
              "\n";
  }
  return text;
}

std::string amplifier_card(const Amplifier& amplifier, size_t place, const FilterStyle& style,
                           const FilterNames& names) {
  const std::map<std::string, std::string> fixed{{"inp", names.nets[amplifier.plus]},
                                                 {"inn", names.nets[amplifier.minus]},
                                                 {"out", names.nets[amplifier.out]},
                                                 {"vdd", "vdd"},
                                                 {"vss", "vss"}};
  std::string text = FilterNames::amplifier(place);
  size_t shared = 0;
  for (const std::string& port : style.amplifier.ports)
    text +=
        " " + (fixed.contains(lower_case(port)) ? fixed.at(lower_case(port)) : names.shared_ports[shared++]);
  return text + " " + style.amplifier.name + "\n";
}

}  // namespace

std::string filter_netlist(const Structure& structure, const FilterStyle& style, const FilterNames& names) {
  const Circuit& circuit = structure.circuit;
  std::string text =
      fmt::format("* {} on {}: {}\n", style.name, plain_name(style.tech->name), on_one_line(circuit.title));
  text +=
      "* agnd is the signal's ground. Clocks must not overlap, and one that ends in _b is the inverse of its "
      "namesake.\n\n";
  text += style.amplifier.definition + "\n";
  std::set<std::string> defined;
  for (const SwitchCell* cell : all_switch_cells(structure)) {
    if (defined.insert(FilterNames::switch_kind(*cell)).second) text += switch_definition(*cell, style);
  }
  std::vector<std::string> ports{"vin", "vout", "agnd"};
  for (const std::vector<std::string>* more : {&names.clocks, &names.shared_ports})
    ports.insert(ports.end(), more->begin(), more->end());
  text += fmt::format(".subckt {} {} vdd vss\n", style.name, joined(ports, " "));
  for (const SwitchCell& cell : structure.input_switches) text += switch_card(cell, circuit, names);
  for (size_t place = 0; place < structure.blocks.size(); ++place) {
    const Block& block = structure.blocks[place];
    text += fmt::format("* {}\n", circuit.amplifiers[block.amplifier].name.text) +
            amplifier_card(circuit.amplifiers[block.amplifier], place, style, names) +
            capacitor_cards(structure, block, style, names);
    for (const std::vector<SwitchCell>* cells : {&block.top_switches, &block.output_switches}) {
      for (const SwitchCell& cell : *cells) text += switch_card(cell, circuit, names);
    }
  }
  return text + ".ends\n";
}

}  // namespace cairo::sc
