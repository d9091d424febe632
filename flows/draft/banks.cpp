#include "flows/draft/banks.hpp"

#include <algorithm>

namespace cairo {

std::vector<std::vector<size_t>> in_chains(const NetGraph& graph, std::vector<size_t> members, size_t most) {
  const auto shares_a_signal = [&](size_t a, size_t b) {
    return std::ranges::any_of(graph.element(a).nets, [&](NetId net) {
      return !graph.is_supply(net) && std::ranges::count(graph.element(b).nets, net) > 0;
    });
  };
  const auto open_neighbours = [&](size_t index) {
    return std::ranges::count_if(
        members, [&](size_t other) { return other != index && shares_a_signal(index, other); });
  };
  // The next is a neighbour of the latest element that has one, and among those the nearest to a dead end.
  std::vector<size_t> order;
  while (!members.empty()) {
    const auto next = std::ranges::min_element(members, {}, [&](size_t index) {
      const auto latest = std::find_if(order.rbegin(), order.rend(),
                                       [&](size_t placed) { return shares_a_signal(placed, index); });
      const bool is_a_start = latest == order.rend();
      const bool is_alone = is_a_start && open_neighbours(index) == 0;
      return std::tuple(latest - order.rbegin(), is_alone,
                        is_a_start && !order.empty() ? 0 : open_neighbours(index));
    });
    order.push_back(*next);
    members.erase(next);
  }
  std::vector<std::vector<size_t>> parts((order.size() + most - 1) / most);
  for (size_t i = 0; i < order.size(); ++i) parts[i * parts.size() / order.size()].push_back(order[i]);
  return parts;
}

size_t resistors_per_bank(const Element& resistor, size_t count) {
  constexpr double heads_um = 6;
  constexpr size_t fewest = 8;
  const DeviceType& type = *resistor.type;
  const double pitch_um = resistor.copies * (max(resistor.width, type.min_width) + type.resistor.space).um();
  const double area_um2 = static_cast<double>(count) * pitch_um * (resistor.length.um() + heads_um);
  return std::max(fewest, static_cast<size_t>(1.3 * std::sqrt(area_um2) / pitch_um));
}

}  // namespace cairo
