// Minimum linear arrangement, solved exactly by dynamic programming over subsets (Held and Karp 1962).
#include <algorithm>
#include <numeric>

#include "flows/filter/structure.hpp"

namespace cairo::sc {

/// A shortest path through the subsets: the cost of a prefix does not depend on the order within it.
std::vector<size_t> best_order(size_t count, const std::vector<std::vector<int>>& nets) {
  constexpr size_t most_for_exact_order = 20;
  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  if (count > most_for_exact_order) return order;

  // Bit 0 is the left end, which is in every prefix.
  std::vector<uint32_t> masks;
  for (const std::vector<int>& net : nets) {
    uint32_t& mask = masks.emplace_back();
    for (const int block : net) mask |= 1U << static_cast<unsigned>(block + 1);
  }
  std::vector<int> costs(size_t{1} << count);
  std::vector<uint8_t> last(costs.size());
  for (uint32_t prefix = 1; prefix < costs.size(); ++prefix) {
    int least = std::numeric_limits<int>::max();
    for (uint32_t block = 0; block < count; ++block) {
      if ((prefix >> block & 1U) == 0 || costs[prefix ^ 1U << block] > least) continue;
      least = costs[prefix ^ 1U << block];
      last[prefix] = static_cast<uint8_t>(block);
    }
    const uint32_t left = prefix << 1U | 1U;
    costs[prefix] = least + static_cast<int>(std::ranges::count_if(masks, [&](uint32_t mask) {
                      return (mask & left) != 0 && (mask & ~left) != 0;
                    }));
  }
  for (size_t place = count, prefix = costs.size() - 1; place-- > 0; prefix ^= size_t{1} << order[place])
    order[place] = last[prefix];
  return order;
}

}  // namespace cairo::sc
