#include <algorithm>

#include "formats/report/matrix_report.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

void check_ratios(const std::vector<double>& ratios) {
  if (ratios.empty() ||
      !std::ranges::all_of(ratios, [](double ratio) { return std::isfinite(ratio) && ratio > 0; }))
    fail_with_hint(Code::bad_value, {}, "every ratio must be a number above zero",
                   "write them as in 1:2:4.5");
  if (ratios.size() > most_matrix_capacitors || std::ranges::max(ratios) > most_matrix_cells ||
      cells_for(ratios) > most_matrix_cells)
    fail(Code::limit_exceeded, {}, "an array may have {} capacitors and {} cells", most_matrix_capacitors,
         most_matrix_cells);
  const double least = std::ranges::min(ratios);
  if (least >= 1) return;
  std::string scaled;
  for (const double ratio : ratios)
    scaled += fmt::format("{}{:.6g}", scaled.empty() ? "" : ":", ratio / least);
  fail_with_hint(Code::bad_value, {}, fmt::format("the ratio {:g} is below one unit", least),
                 fmt::format("with a smaller unit, {} would fit", scaled));
}

MatrixProblem problem_of(const CapacitorRequest& request) {
  check_ratios(request.ratios);
  const auto is_in = [](double value, double low, double high) { return value >= low && value <= high; };
  if (!is_in(request.mismatch_weight, 0, 1e6) || !is_in(request.wiring_weight, 0, 1e6))
    fail(Code::bad_usage, {}, "a weight must be from 0 to a million");
  if (request.rows.value_or(1) < 1 || request.columns.value_or(1) < 1)
    fail(Code::bad_usage, {}, "a matrix needs at least one row and one column");
  if (!(request.pitch_x_um > 0 && request.pitch_y_um > 0))
    fail(Code::bad_usage, {}, "a pitch must be above zero");

  const int cells = static_cast<int>(cells_for(request.ratios));
  const auto enough = [&](int across) { return 1 + (cells - 1) / across; };
  const double square =
      std::clamp(std::sqrt(cells * request.pitch_x_um / request.pitch_y_um), 1.0, 1.0 * cells);
  int rows = request.rows.value_or(request.columns ? enough(*request.columns)
                                                   : static_cast<int>(std::lround(square)));
  int columns = request.columns.value_or(enough(rows));
  while (!request.rows && !has_room(request.ratios, rows, columns)) ++rows;
  while (!request.columns && rows > 1 && !has_room(request.ratios, rows, columns)) ++columns;
  if (int64_t{rows} * columns > static_cast<int64_t>(2 * most_matrix_cells))
    fail(Code::limit_exceeded, {}, "a matrix may have {} cells", 2 * most_matrix_cells);
  if (!has_room(request.ratios, rows, columns)) reject_matrix(request.ratios, rows, columns, {});
  // At 4 mm from the centre, the gradient would leave no oxide.
  constexpr double widest_um = 6000;
  if (!(std::hypot(columns * request.pitch_x_um, rows * request.pitch_y_um) < widest_um))
    fail_with_hint(Code::bad_usage, {}, fmt::format("the matrix is more than {:g} um across", widest_um),
                   "the pitch is in micrometres");
  return {request.ratios,
          rows,
          columns,
          request.pitch_x_um,
          request.pitch_y_um,
          request.mismatch_weight,
          request.wiring_weight,
          request.seed};
}

}  // namespace

CapacitorPlacement place_capacitors(const CapacitorRequest& request) {
  return guarded([&] {
    const MatrixProblem problem = problem_of(request);
    const Matrix matrix = place_matrix(problem);
    const MatrixQuality quality = measure_matrix(problem, matrix);
    CapacitorPlacement placement{.mismatch_percent = quality.mismatch_percent,
                                 .correlation = quality.correlation,
                                 .text = matrix_text(problem, matrix, quality),
                                 .json = matrix_json(problem, matrix, quality),
                                 .svg = matrix_svg(problem, matrix, quality)};
    placement.grid.resize(static_cast<size_t>(problem.rows));
    for (size_t i = 0; i < matrix.size(); ++i)
      placement.grid[i / static_cast<size_t>(problem.columns)].push_back(matrix[i].capacitor);
    return placement;
  });
}

}  // namespace cairo
