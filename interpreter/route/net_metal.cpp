#include "interpreter/route/net_metal.hpp"

#include "core/geometry/components.hpp"

namespace cairo {
namespace {

std::vector<size_t> islands_at(int level, const NetMetal& metal, const BoxIndex& index,
                               const Technology& tech) {
  Links links;
  index.pairs_within(0, [&](size_t i, size_t j) {
    if (metal.shapes[i].layer == metal.shapes[j].layer && tech[metal.shapes[i].layer].level <= level)
      links.emplace_back(i, j);
  });
  for (const Via& via : metal.vias) {
    const Cut& cut = tech.cut(via.cut);
    if (tech[cut.upper].level > level) continue;
    std::optional<size_t> first;
    index.touching(via.field, [&](size_t i) {
      if (metal.shapes[i].layer != cut.lower && metal.shapes[i].layer != cut.upper) return;
      if (!first) first = i;
      links.emplace_back(*first, i);
    });
  }
  return connected_components(metal.shapes.size(), links);
}

}  // namespace

void add_placed_metal(const FlatLayout& flat, const Technology& tech, std::map<NetId, NetMetal>& nets) {
  std::vector<Box> implants;
  for (const OccurrenceId id : flat.occurrences.ids()) {
    const Occurrence& occurrence = flat.occurrences[id];
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.layer == tech.antenna_diode_implant) implants.push_back(shape.box);
      const auto net = nets.find(shape.net);
      if (net == nets.end() || tech[shape.layer].level < 0) return;
      NetMetal& metal = net->second;
      if (shape.role == Role::gate) metal.gates[metal.shapes.size()] = id;
      if (tech[shape.layer].level == 0) metal.diodes.push_back(metal.shapes.size());
      metal.shapes.push_back(shape);
    });
    for (const Via& via : occurrence.cell->vias) {
      if (const auto net = nets.find(occurrence.flat(via.net)); net != nets.end())
        net->second.vias.push_back({via.cut, occurrence.transform(via.field)});
    }
  }
  if (tech.antenna_diode_implant == no_layer) return;
  const BoxIndex implanted(std::move(implants));
  for (auto& entry : nets) {
    NetMetal& metal = entry.second;
    std::erase_if(metal.diodes, [&](size_t i) { return !implanted.covers(metal.shapes[i].box); });
  }
}

Islands::Islands(int level, const NetMetal& metal, const BoxIndex& index, const Technology& tech)
    : of_shape(islands_at(level, metal, index, tech)), pieces(metal.shapes.size()) {
  for (const auto& [gate, device] : metal.gates)
    pieces[of_shape[gate]].gate_um2 += static_cast<double>(index[gate].area()) / 1e6;
  std::map<size_t, std::vector<Box>> diodes;
  for (const size_t i : metal.diodes) {
    if (pieces[of_shape[i]].gate_um2 > 0) diodes[of_shape[i]].push_back(index[i]);
  }
  for (const auto& [island, boxes] : diodes)
    pieces[island].diode_um2 = static_cast<double>(union_area(boxes)) / 1e6;
  // The check on the masks counts only drawn gates, so a black box's must not make room for those.
  const std::vector<Island> drawn = pieces;
  for (const auto& [shape, load] : metal.fixed_pins) {
    if (drawn[of_shape[shape]].gate_um2 > 0) continue;
    pieces[of_shape[shape]].gate_um2 += load.gate_um2;
    pieces[of_shape[shape]].diode_um2 += load.diode_um2;
  }
}

}  // namespace cairo
