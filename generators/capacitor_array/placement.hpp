// Which cell of a matrix goes to which capacitor. docs/capacitor-arrays.md defines the measures.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/text/source.hpp"

namespace cairo {

/// Capacitors to place on a matrix, and how to weigh a placement's figures.
struct MatrixProblem {
  std::vector<double> ratios;  ///< In unit capacitors; none below 1.
  int rows = 0;
  int columns = 0;
  double pitch_x_um = 20;
  double pitch_y_um = 20;
  double mismatch_weight = 1;  ///< Against correlation.
  double wiring_weight = 0;
  uint64_t seed = 0;

  auto operator<=>(const MatrixProblem&) const = default;
  size_t size() const { return static_cast<size_t>(rows) * static_cast<size_t>(columns); }
};

/// What one place of the matrix holds.
struct MatrixCell {
  static constexpr int dummy = -1;
  int capacitor = dummy;
  bool is_fraction =
      false;  ///< It holds the fractional part, and has a whole cell of its own above or below.

  bool operator==(const MatrixCell&) const = default;
};

/// Row by row, from the top.
using Matrix = std::vector<MatrixCell>;

constexpr size_t most_matrix_cells = 20'000;
constexpr size_t most_matrix_capacitors = 256;

/// Zero for a ratio that is whole, to within rounding.
double fraction_of(double ratio);
/// The places that a capacitor takes, or that several do. A fraction takes a whole place.
size_t cells_for(double ratio);
size_t cells_for(const std::vector<double>& ratios);
/// Whether the matrix has room, also for each fraction's two cells one above the other.
bool has_room(const std::vector<double>& ratios, int rows, int columns);
/// The error for one that has not, with a matrix that would do.
[[noreturn]] void reject_matrix(const std::vector<double>& ratios, int rows, int columns,
                                const Location& where);

/// The published start: pairs of cells that face each other through the centre, the smallest capacitors
/// inside.
Matrix pair_sequence(const MatrixProblem& problem);
/// Improves that by annealing. The problem must have room.
Matrix place_matrix(const MatrixProblem& problem);

/// Each capacitor in one piece, with no regard for centroids. Nothing if they do not fit so.
std::optional<Matrix> compact_fill(const std::vector<double>& ratios, int rows, int columns);

/// A cell's capacitance under the oxide gradient, over that at the centre.
double gradient_factor(const MatrixProblem& problem, size_t cell, double degrees);
/// How alike two cells are that lie so many rows and columns apart.
double cell_correlation(int rows_apart, int columns_apart);

/// The figures by which a placement is judged.
struct MatrixQuality {
  std::vector<double> mismatch_by_degree;  ///< From 0 to 180, in per cent.
  double mismatch_percent = 0;
  double correlation = 0;
  int tracks = 0;  ///< Over all columns, one for each capacitor in it.
};
/// From the definitions, with none of the annealer's short cuts.
MatrixQuality measure_matrix(const MatrixProblem& problem, const Matrix& matrix);

}  // namespace cairo
