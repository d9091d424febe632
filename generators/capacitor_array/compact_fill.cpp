#include <algorithm>
#include <numeric>

#include "generators/capacitor_array/placement.hpp"

namespace cairo {

/// Snakes up and down the columns, so every capacitor is one piece whose cells share edges.
std::optional<Matrix> compact_fill(const std::vector<double>& ratios, int rows, int columns) {
  const auto height = static_cast<size_t>(rows);
  Matrix matrix(height * static_cast<size_t>(columns));
  const auto cell_at = [&](size_t step) -> MatrixCell& {
    const size_t column = step / height;
    return matrix[(column % 2 == 0 ? step % height : height - 1 - step % height) *
                      static_cast<size_t>(columns) +
                  column];
  };
  size_t step = 0;
  for (size_t index = 0; index < ratios.size(); ++index) {
    const size_t count = cells_for(ratios[index]);
    const bool has_fraction = fraction_of(ratios[index]) > 0;
    // A fraction shares a plate with the cell before it, which must be in the same column.
    const bool starts_at_a_turn = (step + 1) % height == 0;
    if (has_fraction && starts_at_a_turn && count == 2) ++step;
    if (step + count > matrix.size() || (has_fraction && height < 2)) return std::nullopt;
    for (size_t i = 0; i < count; ++i) cell_at(step + i).capacitor = static_cast<int>(index);
    if (has_fraction) cell_at(step + (starts_at_a_turn && count > 2 ? 2 : 1)).is_fraction = true;
    step += count;
  }
  return matrix;
}

}  // namespace cairo
