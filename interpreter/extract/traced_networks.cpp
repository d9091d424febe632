#include "interpreter/extract/traced_networks.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "core/geometry/box_index.hpp"
#include "core/geometry/components.hpp"

namespace cairo {
namespace {

void tie_loose_parts(NetParasitics& net) {
  constexpr double tie_ohms = 1e-3;
  if (net.node_shares.empty()) net.node_shares = {1};
  Links links;
  for (const Resistor& resistor : net.resistors) links.emplace_back(resistor.from, resistor.to);
  const std::vector<size_t> part = connected_components(net.node_shares.size(), links);
  for (size_t node = 0, parts = 1; node < part.size(); ++node) {
    if (part[node] != parts) continue;
    net.resistors.push_back({0, node, tie_ohms});
    ++parts;
  }
}

/// The terminal of that role whose cell lies nearest to a place. `cells` has a box for each terminal.
std::optional<size_t> nearest_terminal(const std::vector<TerminalNode>& terminals, const BoxIndex& cells,
                                       Role role, const Box& place) {
  std::optional<std::pair<Length, size_t>> best;
  for (Length radius = 1000; !best && radius < 8 * largest_length; radius = 4 * radius) {
    cells.touching(place.grown(radius), [&](size_t i) {
      const std::pair candidate{cells[i].manhattan_distance(place), i};
      if (terminals[i].role == role) best = std::min(candidate, best.value_or(candidate));
    });
  }
  return best ? std::optional(best->second) : std::nullopt;
}

}  // namespace

void complete_networks(const FlatLayout& flat, Parasitics& nets) {
  using Key = std::pair<OccurrenceId, Role>;
  const auto key_of = [](const TerminalNode& terminal) { return Key(terminal.occurrence, terminal.role); };
  const auto box_of = [&](OccurrenceId id) {
    return flat.occurrences[id].transform(flat.occurrences[id].cell->box);
  };
  ByNet<std::set<Key>> missing(nets.size());
  for (const OccurrenceId id : flat.occurrences.ids()) {
    for (const DrawnDevice& device : flat.occurrences[id].cell->devices) {
      for (const TerminalId i : device.nets.ids())
        missing[flat.occurrences[id].flat(device.nets[i])].emplace(id, device.type->terminals[i].role);
    }
  }
  for (const NetId id : nets.ids()) {
    tie_loose_parts(nets[id]);
    std::vector<TerminalNode>& terminals = nets[id].terminals;
    std::vector<Box> boxes;
    for (const TerminalNode& terminal : terminals) {
      missing[id].erase(key_of(terminal));
      boxes.push_back(box_of(terminal.occurrence));
    }
    const BoxIndex cells(std::move(boxes));
    for (const auto& [occurrence, role] : missing[id]) {
      const std::optional<size_t> like = nearest_terminal(terminals, cells, role, box_of(occurrence));
      terminals.push_back(
          {occurrence, role, like ? terminals[*like].node : 0, like ? terminals[*like].ohms : 0});
    }
    std::ranges::stable_sort(terminals, {}, key_of);
  }
}

}  // namespace cairo
