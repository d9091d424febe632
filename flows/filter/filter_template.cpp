#include <algorithm>
#include <set>

#include <array>
#include "core/text/strings.hpp"
#include "flows/filter/filter_text.hpp"

namespace cairo::sc {
namespace {

std::string switch_row(const std::vector<SwitchCell>& cells, const FilterNames& names) {
  std::vector<std::string> calls;
  calls.reserve(cells.size());
  for (const SwitchCell& cell : cells)
    calls.push_back(fmt::format("{}_switch({}) on {}", cell.carries_signal ? "signal" : "ground",
                                cell.throws.size(), names.switch_instance(cell)));
  return "[" + joined(calls) + "]";
}

std::string column(const Structure& structure, size_t place, const FilterStyle& style,
                   const FilterNames& names) {
  const Block& block = structure.blocks[place];
  const Amplifier& amplifier = structure.circuit.amplifiers[block.amplifier];
  // In one array with the others, a plate that carries the signal would couple to their tracks. It goes
  // beside them.
  std::array<std::vector<std::string>, 2> plates;
  std::array<std::vector<SwitchCell>, 2> switches;
  std::string on_sense;
  for (const size_t index : block.capacitors) {
    const NodeId top = structure.circuit.capacitors[index].top;
    std::ranges::copy(names.capacitors[index],
                      std::back_inserter(plates[structure.feels_strays[top] ? 1 : 0]));
    if (top == amplifier.sense()) on_sense = names.capacitors[index][0];
  }
  if (plates[0].empty()) std::swap(plates[0], plates[1]);
  for (const SwitchCell& cell : block.top_switches)
    switches[!plates[1].empty() && structure.feels_strays[cell.common] ? 1 : 0].push_back(cell);
  std::string call = style.amplifier.call;
  call.replace(call.find("{}"), 2, FilterNames::amplifier(place));
  std::string text =
      fmt::format("\n  device amplifier{0} = {1}\n  device array{0} = capacitor_array({2}, shield: agnd)\n",
                  place + 1, call, joined(plates[0]));
  std::string arrays = fmt::format("switched(array{}, {})", place + 1, switch_row(switches[0], names));
  if (!plates[1].empty())
    arrays = fmt::format("[{},\n              switched(capacitor_array({}, shield: agnd), {})]", arrays,
                         joined(plates[1]), switch_row(switches[1], names));
  text += fmt::format("  integrator(amplifier{},\n             {},\n             {})\n", place + 1, arrays,
                      switch_row(block.output_switches, names));
  // An underlay leaves other nets a layer to cross on only if there are three to route on.
  if (!on_sense.empty() && style.tech->top_routing_metal >= 4)
    text += fmt::format("  summing_line({0}.p, amplifier{1}, array{1}, agnd)\n", on_sense, place + 1);
  return text;
}

}  // namespace

std::string filter_template(const Structure& structure, const FilterStyle& style, const FilterNames& names) {
  std::string text = fmt::format(
      "// {}\n// From the top: clocks, switches, capacitors and amplifiers.\nimport filters\n{}\n",
      on_one_line(structure.circuit.title.empty() ? style.name : structure.circuit.title),
      style.amplifier.import);
  text += fmt::format("module {}_rows {{\n  use {}\n", style.name,
                      style.is_compact ? "compact_arrays" : "matched_arrays");
  if (!structure.input_switches.empty())
    text += fmt::format("  input_stage({})\n", switch_row(structure.input_switches, names));
  for (size_t place = 0; place < structure.blocks.size(); ++place)
    text += column(structure, place, style, names);

  std::set<NodeId> used;
  for (const Capacitor& capacitor : structure.circuit.capacitors)
    used.insert({capacitor.top, capacitor.bottom});
  used.insert(structure.circuit.input);
  used.erase(ground);
  std::vector<std::string> sensitive;
  std::vector<std::string> noisy = names.clocks;
  for (const NodeId node : used)
    (structure.is_sensitive[node] ? sensitive : noisy).push_back(names.nets[node]);
  text += fmt::format("\n  net {} with class: sensitive\n  net {} with class: noisy\n\n", joined(sensitive),
                      joined(noisy));
  for (const std::string& clock : names.clocks)
    text += fmt::format("  rail {} north with width: m2.width * 2\n", clock);
  for (const std::string& port : names.shared_ports) text += fmt::format("  rail \"{}\" south\n", port);
  return text + "  rail agnd south\n  rail vdd south\n  rail vss south\n" +
         "  net vss, vdd with mesh: true\n  pin vin west\n  pin vout east\n}\n";
}

}  // namespace cairo::sc
