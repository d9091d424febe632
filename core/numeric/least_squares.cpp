#include "core/numeric/least_squares.hpp"

#include <algorithm>
#include <numeric>

#include "core/numeric/matrix.hpp"
#include "core/system/parallel.hpp"

namespace cairo {
namespace {

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

std::vector<double> least_squares(size_t count, const Residuals& residuals, double furthest,
                                  double good_enough) {
  constexpr int most_steps = 60;
  constexpr double nudge = 1e-6;
  constexpr double most_damping = 1e12;
  constexpr double least_progress = 1e-3;
  std::vector<double> values(count);
  std::vector<double> misses = residuals(values);
  double damping = 1e4;
  for (int step = 0; step < most_steps && dot(misses, misses) > good_enough; ++step) {
    std::vector<std::vector<double>> slopes(count);
    in_parallel(count, [&](size_t i) {
      std::vector<double> nudged = values;
      nudged[i] += nudge;
      slopes[i] = residuals(nudged);
      for (size_t k = 0; k < misses.size(); ++k) slopes[i][k] = (slopes[i][k] - misses[k]) / nudge;
    });
    const double before = dot(misses, misses);
    for (bool improved = false; !improved && damping < most_damping; damping *= improved ? 0.2 : 4) {
      ComplexMatrix normal(count, count);
      ComplexMatrix gradient(count, 1);
      for (size_t i = 0; i < count; ++i) {
        for (size_t j = 0; j < count; ++j) normal(i, j) = dot(slopes[i], slopes[j]) + (i == j ? damping : 0);
        gradient(i, 0) = dot(slopes[i], misses);
      }
      const std::optional<ComplexMatrix> change = solve(normal, gradient);
      std::vector<double> trial = values;
      for (size_t i = 0; change && i < count; ++i)
        trial[i] = std::clamp(trial[i] - (*change)(i, 0).real(), -furthest, furthest);
      std::vector<double> trial_misses = residuals(trial);
      improved = dot(trial_misses, trial_misses) < before;
      if (!improved) continue;
      values = std::move(trial);
      misses = std::move(trial_misses);
    }
    if (dot(misses, misses) > (1 - least_progress) * before) break;
  }
  return values;
}

}  // namespace cairo
