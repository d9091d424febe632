// After Lin, Lin, Chiu, Huang and Chang (2012). A fraction and the whole cell that it merges with are placed
// first, together, where the paper places them apart and repairs that afterwards.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <tuple>
#include "generators/capacitor_array/placement.hpp"

namespace cairo {

Matrix pair_sequence(const MatrixProblem& problem) {
  const auto columns = static_cast<size_t>(problem.columns);
  const size_t last = problem.size() - 1;
  // From the centre outwards, each cell followed by the one that faces it.
  std::vector<size_t> cells(problem.size());
  std::iota(cells.begin(), cells.end(), 0);
  std::ranges::sort(cells, {}, [&](size_t cell) {
    const size_t first = std::min(cell, last - cell);
    const int x = 2 * static_cast<int>(first % columns) - problem.columns + 1;
    const int y = 2 * static_cast<int>(first / columns) - problem.rows + 1;
    return std::tuple(std::hypot(x * problem.pitch_x_um, y * problem.pitch_y_um), first, cell);
  });
  std::vector<int> capacitors(problem.ratios.size());
  std::iota(capacitors.begin(), capacitors.end(), 0);
  std::ranges::stable_sort(capacitors, {},
                           [&](int index) { return problem.ratios[static_cast<size_t>(index)]; });

  Matrix matrix(problem.size());
  const auto is_free = [&](size_t cell) {
    return cell <= last && matrix[cell].capacitor == MatrixCell::dummy;
  };
  std::vector<size_t> left(capacitors.size());
  for (const int index : capacitors) {
    const double ratio = problem.ratios[static_cast<size_t>(index)];
    left[static_cast<size_t>(index)] = cells_for(ratio);
    if (fraction_of(ratio) == 0) continue;
    // On even rows only, so that no two of these shut a third out.
    const size_t upper = *std::ranges::find_if(cells, [&](size_t cell) {
      return cell / columns % 2 == 0 && is_free(cell) && is_free(cell + columns);
    });
    matrix[upper] = {index, true};
    matrix[upper + columns] = {index};
    left[static_cast<size_t>(index)] -= 2;
  }

  auto next = cells.begin();
  const auto put = [&](size_t cell, int index) {
    matrix[cell] = {index};
    --left[static_cast<size_t>(index)];
  };
  const auto put_innermost = [&](int index) {
    next = std::find_if(next, cells.end(), is_free);
    put(*next, index);
  };
  for (const int index : capacitors) {
    if (left[static_cast<size_t>(index)] % 2 == 1) put_innermost(index);
  }
  for (const int index : capacitors) {
    while (left[static_cast<size_t>(index)] > 0) {
      put_innermost(index);
      if (left[static_cast<size_t>(index)] > 0 && is_free(last - *next)) put(last - *next, index);
    }
  }
  return matrix;
}

}  // namespace cairo
