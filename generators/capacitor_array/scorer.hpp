#pragma once

#include <array>
#include <span>

#include "generators/capacitor_array/placement.hpp"

namespace cairo {

/// A matrix with running sums, from which a change of a few cells is scored without looking at the others.
/// Only a change that is kept pays for a pass over the matrix.
class MatrixScorer {
 public:
  struct Change {
    size_t cell = 0;
    MatrixCell to;
  };

  MatrixScorer(const MatrixProblem& problem, const Matrix& matrix);

  const Matrix& matrix() const { return matrix_; }
  double cost() const { return cost_; }

  /// Keeps the changes, which must be to different cells, if the cost then is at most `limit`.
  bool try_changes(std::span<const Change> changes, double limit);

 private:
  static constexpr size_t angles = 24;
  using ByAngle = std::array<float, angles>;

  /// One cell that a capacitor gains or loses.
  struct Term {
    size_t cell;
    size_t slot;  ///< Among the capacitors that the change touches.
    float sign;
    float share;  ///< Of the capacitor, with the sign.
  };
  struct Touched {
    size_t capacitor;
    ByAngle deviation;
    double scale;
  };

  void list_terms(std::span<const Change> changes);
  double trial_correlation();
  double trial_mismatch_cost();
  int count_tracks(int direction);
  void keep();
  double mismatch_cost() const;
  /// Indexed by a cell's place, it gives that cell's correlation with this one.
  const float* kernel_from(size_t cell) const { return &kernel_[kernel_.size() / 2 - places_[cell]]; }
  double& sum(size_t i, size_t j) { return sums_[i * count_ + j]; }

  const MatrixProblem& problem_;
  size_t count_;
  size_t columns_;
  Matrix matrix_;
  std::vector<std::array<float, 2>> shares_;  ///< By capacitor: of a whole cell, and of its fraction.
  std::vector<float> kernel_;        ///< Correlation by rows and columns apart, from the most negative.
  std::vector<size_t> places_;       ///< By cell: its offset in the kernel.
  std::vector<ByAngle> gradient_;    ///< By cell: its capacitance less one.
  std::vector<ByAngle> deviations_;  ///< By capacitor: its relative error.
  std::vector<float> fields_;  ///< By capacitor, then cell: the cell's correlation with all of the capacitor.
  std::vector<double> sums_;   ///< By two capacitors: the correlation of all their cells.
  std::vector<double> scales_;  ///< One over the root of a capacitor's sum with itself.
  std::vector<int> in_column_;  ///< By column, then capacitor.
  double correlation_ = 0;
  int tracks_ = 0;
  double mismatch_cost_ = 0;
  double cost_ = 0;

  std::vector<Term> terms_;
  std::vector<Touched> touched_;
  std::vector<double> trial_sums_;  ///< By slot, then capacitor.
};

}  // namespace cairo
