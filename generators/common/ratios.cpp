#include "generators/common/ratios.hpp"

#include <algorithm>

namespace cairo {

std::vector<int> whole_ratios(const std::vector<double>& sizes, int most_units) {
  constexpr double largest_count = 100'000;
  const double least = *std::ranges::min_element(sizes);
  for (const double tolerance : {1e-6, 0.0025}) {
    for (int units = 1; units <= most_units; ++units) {
      std::vector<int> ratios;
      for (const double size : sizes) {
        const double count = size / least * units;
        if (count > largest_count || std::abs(count - std::round(count)) > tolerance * count) break;
        ratios.push_back(static_cast<int>(std::lround(count)));
      }
      if (ratios.size() == sizes.size()) return ratios;
    }
  }
  return {};
}

std::vector<int> count_ladder(int most) {
  std::vector<int> counts;
  for (int count = 1; count <= most; count += count < 6 ? 1 : std::max(2, count / 16 * 2))
    counts.push_back(count);
  return counts;
}

}  // namespace cairo
