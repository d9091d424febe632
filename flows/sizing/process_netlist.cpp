#include "flows/sizing/process_netlist.hpp"

#include "formats/netlists/editable_circuit.hpp"
#include "generators/resistor/resistor.hpp"
#include "interpreter/parse/amend.hpp"

namespace cairo {

std::vector<std::string> few_segments(const Module& module, const std::map<size_t, double>& values) {
  constexpr double most_added_by_heads = 0.01;
  std::vector<std::string> lines;
  for (const Device& device : module.devices) {
    if (device.elements.size() != 1) continue;
    const Element& element = module.circuit.elements[device.elements[0]];
    if (element.kind != DeviceKind::resistor || element.value == 0) continue;
    const double ohms = values.contains(device.elements[0]) ? values.at(device.elements[0]) : element.value;
    const DeviceType& type = *element.type;
    const double cuts = most_added_by_heads * ohms /
                        std::max(std::abs(segment_ohms(type, type.min_width, 0)), type.resistor.sheet_ohms);
    lines.push_back(fmt::format("prefer({}, segments: {})", in_quotes(element.name), 1 + std::floor(cuts)));
  }
  return lines;
}

std::string process_netlist(const Extracted& extracted) {
  EditableCircuit schematic(extracted);
  schematic.keep_only_elements();
  std::string text = schematic.spice(SpiceDetail::devices);
  std::string currents;
  for (const Drawn& drawn : drawn_elements(extracted.flat)) {
    const double amps = extracted.elements.at(drawn.name)->amps;
    if (amps > 0) currents += fmt::format("*@current {}={:.6g}\n", drawn.name, amps);
  }
  return text.insert(text.find("\n.ends") + 1, currents);
}

}  // namespace cairo
