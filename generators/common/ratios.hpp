#pragma once

#include <vector>

#include "core/geometry/length.hpp"

namespace cairo {

/// The smallest whole numbers in the ratio of `sizes`, with the least of them at most `most_units`.
/// An exact fit is preferred to one within 0.25%. Empty if there is neither.
std::vector<int> whole_ratios(const std::vector<double>& sizes, int most_units);

/// Counts up to `most` that are worth trying: 1 to 6, then even ones about 12% apart.
/// It keeps the number of shapes logarithmic in a device's size.
std::vector<int> count_ladder(int most);

/// Whether a drawn size is within the 0.5% that rounding to the grid may change it by.
inline bool is_faithful(double drawn, double wanted) {
  return std::abs(drawn - wanted) <= 0.005 * wanted * (1 + 1e-9);
}

}  // namespace cairo
