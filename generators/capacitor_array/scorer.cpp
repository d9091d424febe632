#include "generators/capacitor_array/scorer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cairo {
namespace {

/// At a weight of one, a tenth less mismatch is worth about 0.3% of correlation.
constexpr double mismatch_scale = 0.03;
constexpr double wiring_scale = 0.02;

}  // namespace

MatrixScorer::MatrixScorer(const MatrixProblem& problem, const Matrix& matrix)
    : problem_(problem),
      count_(problem.ratios.size()),
      columns_(static_cast<size_t>(problem.columns)),
      matrix_(matrix.size()),
      gradient_(matrix.size()),
      deviations_(count_),
      fields_(count_ * matrix.size()),
      sums_(count_ * count_),
      scales_(count_),
      in_column_(columns_ * count_) {
  for (const double ratio : problem.ratios)
    shares_.push_back({static_cast<float>(1 / ratio), static_cast<float>(fraction_of(ratio) / ratio)});
  for (int row = 1 - problem.rows; row < problem.rows; ++row) {
    for (int column = 1 - problem.columns; column < problem.columns; ++column)
      kernel_.push_back(static_cast<float>(cell_correlation(row, column)));
  }
  for (size_t cell = 0; cell < matrix.size(); ++cell) {
    places_.push_back(cell / columns_ * (2 * columns_ - 1) + cell % columns_);
    for (size_t k = 0; k < angles; ++k)
      gradient_[cell][k] = static_cast<float>(
          gradient_factor(problem, cell, 180.0 * static_cast<double>(k) / (angles - 1)) - 1);
  }
  for (size_t cell = 0; cell < matrix.size(); ++cell) {
    const Change change{cell, matrix[cell]};
    list_terms({&change, 1});
    trial_correlation();
    trial_mismatch_cost();
    tracks_ += count_tracks(1);
    keep();
    matrix_[cell] = matrix[cell];
  }
  for (size_t i = 0; i < count_; ++i) {
    for (size_t j = 0; j < i; ++j) correlation_ += sum(i, j) * scales_[i] * scales_[j];
  }
  try_changes({}, HUGE_VAL);
}

void MatrixScorer::list_terms(std::span<const Change> changes) {
  terms_.clear();
  touched_.clear();
  const auto add = [&](size_t cell, const MatrixCell& content, float sign) {
    if (content.capacitor == MatrixCell::dummy) return;
    const auto capacitor = static_cast<size_t>(content.capacitor);
    const auto slot =
        static_cast<size_t>(std::ranges::find(touched_, capacitor, &Touched::capacitor) - touched_.begin());
    if (slot == touched_.size()) touched_.push_back({capacitor, deviations_[capacitor], 0});
    terms_.push_back({cell, slot, sign, sign * shares_[capacitor][content.is_fraction ? 1 : 0]});
  };
  for (const Change& change : changes) {
    add(change.cell, matrix_[change.cell], -1);
    add(change.cell, change.to, 1);
  }
}

double MatrixScorer::trial_correlation() {
  trial_sums_.resize(touched_.size() * count_);
  for (size_t slot = 0; slot < touched_.size(); ++slot)
    std::copy_n(&sum(touched_[slot].capacitor, 0), count_, &trial_sums_[slot * count_]);
  for (const Term& term : terms_) {
    const size_t own = touched_[term.slot].capacitor;
    double* row = &trial_sums_[term.slot * count_];
    const float* field = &fields_[term.cell];
    for (size_t other = 0; other < count_; ++other) row[other] += term.sign * field[other * matrix_.size()];
    for (size_t slot = 0; slot < touched_.size(); ++slot)
      trial_sums_[slot * count_ + own] += term.sign * field[touched_[slot].capacitor * matrix_.size()];
    const float* kernel = kernel_from(term.cell);
    for (const Term& other : terms_)
      row[touched_[other.slot].capacitor] += term.sign * other.sign * kernel[places_[other.cell]];
  }
  // Twice the pairs with a touched capacitor, less those with two, which that counts double.
  const auto share = [&](auto&& sum_of) {
    double total = 0;
    for (size_t slot = 0; slot < touched_.size(); ++slot) {
      double row = 0;
      for (size_t other = 0; other < count_; ++other) row += sum_of(slot, other) * scales_[other];
      for (const Touched& other : touched_)
        row -= sum_of(slot, other.capacitor) * scales_[other.capacitor] / 2;
      total += row * scales_[touched_[slot].capacitor];
    }
    return total;
  };
  const double before =
      share([&](size_t slot, size_t other) { return sum(touched_[slot].capacitor, other); });
  for (size_t slot = 0; slot < touched_.size(); ++slot) {
    Touched& own = touched_[slot];
    own.scale =
        std::exchange(scales_[own.capacitor], 1 / std::sqrt(trial_sums_[slot * count_ + own.capacitor]));
  }
  const double after = share([&](size_t slot, size_t other) { return trial_sums_[slot * count_ + other]; });
  for (Touched& own : touched_) std::swap(own.scale, scales_[own.capacitor]);
  return correlation_ + after - before;
}

double MatrixScorer::mismatch_cost() const {
  ByAngle most = deviations_[0];
  ByAngle least = deviations_[0];
  for (const ByAngle& deviation : deviations_) {
    for (size_t k = 0; k < angles; ++k) {
      most[k] = most[k] > deviation[k] ? most[k] : deviation[k];
      least[k] = least[k] < deviation[k] ? least[k] : deviation[k];
    }
  }
  float worst = 0;
  for (size_t k = 0; k < angles; ++k) worst = std::max(worst, most[k] - least[k]);
  // Far below what one step between cells makes, a smaller mismatch is worth no more correlation.
  const double floor = 0.02 * 2.5e-4 * std::min(problem_.pitch_x_um, problem_.pitch_y_um);
  return mismatch_scale * problem_.mismatch_weight * std::log(1 + worst / floor);
}

double MatrixScorer::trial_mismatch_cost() {
  for (const Term& term : terms_) {
    const ByAngle& gradient = gradient_[term.cell];
    ByAngle& deviation = touched_[term.slot].deviation;
    for (size_t k = 0; k < angles; ++k) deviation[k] += term.share * gradient[k];
  }
  for (Touched& own : touched_) std::swap(own.deviation, deviations_[own.capacitor]);
  const double cost = mismatch_cost();
  for (Touched& own : touched_) std::swap(own.deviation, deviations_[own.capacitor]);
  return cost;
}

/// Applies the terms to the columns' counts, or takes them back. Returns the change in tracks.
int MatrixScorer::count_tracks(int direction) {
  int added = 0;
  for (const Term& term : terms_) {
    int& cells = in_column_[term.cell % columns_ * count_ + touched_[term.slot].capacitor];
    added -= cells > 0 ? 1 : 0;
    cells += term.sign > 0 ? direction : -direction;
    added += cells > 0 ? 1 : 0;
  }
  return added;
}

void MatrixScorer::keep() {
  for (size_t slot = 0; slot < touched_.size(); ++slot) {
    const Touched& own = touched_[slot];
    deviations_[own.capacitor] = own.deviation;
    scales_[own.capacitor] = own.scale;
    for (size_t other = 0; other < count_; ++other)
      sum(own.capacitor, other) = sum(other, own.capacitor) = trial_sums_[slot * count_ + other];
  }
  for (const Term& term : terms_) {
    float* field = &fields_[touched_[term.slot].capacitor * matrix_.size()];
    const float sign = term.sign;
    const float* kernel = kernel_from(term.cell);
    for (int row = 0; row < problem_.rows; ++row, field += columns_, kernel += 2 * columns_ - 1) {
      for (size_t column = 0; column < columns_; ++column) field[column] += sign * kernel[column];
    }
  }
}

bool MatrixScorer::try_changes(std::span<const Change> changes, double limit) {
  list_terms(changes);
  const double pairs = static_cast<double>(std::max<size_t>(1, count_ * (count_ - 1) / 2));
  const double mismatch = trial_mismatch_cost();
  // Most changes upset the centroids by more than any correlation could make up for.
  constexpr double largest_gain = 0.001;
  if (problem_.wiring_weight == 0 && mismatch - mismatch_cost_ > limit - cost_ + largest_gain) return false;
  double cost = mismatch;
  const double correlation = trial_correlation();
  cost -= correlation / pairs;
  const bool counts_tracks = problem_.wiring_weight > 0;
  const int tracks = tracks_ + (counts_tracks ? count_tracks(1) : 0);
  cost += wiring_scale * problem_.wiring_weight * tracks / static_cast<double>(columns_);
  if (!(cost <= limit)) {
    if (counts_tracks) count_tracks(-1);
    return false;
  }
  keep();
  for (const Change& change : changes) matrix_[change.cell] = change.to;
  correlation_ = correlation;
  tracks_ = tracks;
  mismatch_cost_ = mismatch;
  cost_ = cost;
  return true;
}

}  // namespace cairo
