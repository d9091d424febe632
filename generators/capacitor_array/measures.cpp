// Gradient mismatch and spatial correlation, as Lin, Lin, Chiu, Huang and Chang (2012) define them.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "core/text/diagnostic.hpp"
#include "generators/capacitor_array/placement.hpp"

namespace cairo {

double fraction_of(double ratio) {
  return std::abs(ratio - std::round(ratio)) < 1e-6 ? 0 : ratio - std::floor(ratio);
}

size_t cells_for(double ratio) {
  return static_cast<size_t>(fraction_of(ratio) > 0 ? std::ceil(ratio) : std::round(ratio));
}

size_t cells_for(const std::vector<double>& ratios) {
  size_t cells = 0;
  for (const double ratio : ratios) cells += cells_for(ratio);
  return cells;
}

bool has_room(const std::vector<double>& ratios, int rows, int columns) {
  const auto fractions = std::ranges::count_if(ratios, [](double ratio) { return fraction_of(ratio) > 0; });
  return cells_for(ratios) <= static_cast<size_t>(rows) * static_cast<size_t>(columns) &&
         fractions <= int64_t{rows / 2} * columns;
}

void reject_matrix(const std::vector<double>& ratios, int rows, int columns, const Location& where) {
  const size_t cells = cells_for(ratios);
  int enough = rows;
  while (!has_room(ratios, enough, columns)) ++enough;
  const bool lacks_cells = cells > static_cast<size_t>(rows) * static_cast<size_t>(columns);
  fail_with_hint(Code::no_shape, where,
                 fmt::format("a matrix of {} by {} is too small: {}", rows, columns,
                             lacks_cells ? fmt::format("the ratios take {} cells", cells)
                                         : "each fraction takes two cells, one above the other"),
                 fmt::format("{} rows of {} columns would fit", enough, columns));
}

double gradient_factor(const MatrixProblem& problem, size_t cell, double degrees) {
  constexpr double oxide_um = 0.04;
  constexpr double gradient = 1e-5;
  const int row = static_cast<int>(cell) / problem.columns;
  const int column = static_cast<int>(cell) % problem.columns;
  const double x = (column - (problem.columns - 1) / 2.0) * problem.pitch_x_um;
  const double y = ((problem.rows - 1) / 2.0 - row) * problem.pitch_y_um;
  const double angle = degrees * std::numbers::pi / 180;
  return oxide_um / (oxide_um + gradient * (x * std::cos(angle) + y * std::sin(angle)));
}

double cell_correlation(int rows_apart, int columns_apart) {
  return std::pow(0.9, std::hypot(rows_apart, columns_apart));
}

namespace {

double mismatch_at(const MatrixProblem& problem, const Matrix& matrix, double degrees) {
  std::vector<double> relative(problem.ratios.size());
  for (size_t cell = 0; cell < matrix.size(); ++cell) {
    if (matrix[cell].capacitor == MatrixCell::dummy) continue;
    const auto own = static_cast<size_t>(matrix[cell].capacitor);
    const double ratio = problem.ratios[own];
    relative[own] +=
        (matrix[cell].is_fraction ? fraction_of(ratio) : 1) * gradient_factor(problem, cell, degrees) / ratio;
  }
  const auto [least, most] = std::ranges::minmax(relative);
  return most / least - 1;
}

double correlation_of(const MatrixProblem& problem, const Matrix& matrix) {
  const size_t count = problem.ratios.size();
  const auto columns = static_cast<size_t>(problem.columns);
  std::vector<double> by_offset(matrix.size());
  for (size_t cell = 0; cell < matrix.size(); ++cell)
    by_offset[cell] = cell_correlation(static_cast<int>(cell / columns), static_cast<int>(cell % columns));
  std::vector<std::vector<double>> sums(count, std::vector<double>(count));
  for (size_t a = 0; a < matrix.size(); ++a) {
    if (matrix[a].capacitor == MatrixCell::dummy) continue;
    std::vector<double>& own = sums[static_cast<size_t>(matrix[a].capacitor)];
    const auto apart = [](size_t p, size_t q) { return std::max(p, q) - std::min(p, q); };
    for (size_t row = 0, b = 0; b < matrix.size(); ++row) {
      const double* offsets = &by_offset[apart(a / columns, row) * columns];
      for (size_t column = 0, from = a % columns; column < columns; ++column, ++b) {
        if (matrix[b].capacitor != MatrixCell::dummy)
          own[static_cast<size_t>(matrix[b].capacitor)] += offsets[apart(from, column)];
      }
    }
  }
  double total = 0;
  for (size_t i = 0; i < count; ++i) {
    for (size_t j = 0; j < i; ++j) total += sums[i][j] / std::sqrt(sums[i][i] * sums[j][j]);
  }
  return total;
}

}  // namespace

MatrixQuality measure_matrix(const MatrixProblem& problem, const Matrix& matrix) {
  MatrixQuality quality{.correlation = correlation_of(problem, matrix)};
  for (int degrees = 0; degrees <= 180; ++degrees)
    quality.mismatch_by_degree.push_back(100 * mismatch_at(problem, matrix, degrees));
  quality.mismatch_percent = std::ranges::max(quality.mismatch_by_degree);
  std::set<std::pair<size_t, int>> tracks;
  for (size_t cell = 0; cell < matrix.size(); ++cell) {
    if (matrix[cell].capacitor != MatrixCell::dummy)
      tracks.emplace(cell % static_cast<size_t>(problem.columns), matrix[cell].capacitor);
  }
  quality.tracks = static_cast<int>(tracks.size());
  return quality;
}

}  // namespace cairo
