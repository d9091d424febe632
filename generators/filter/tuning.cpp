// Levenberg-Marquardt on the logarithms of the capacitors, with the amounts by which the mask is missed as
// residuals.
#include "generators/filter/tuning.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/system/parallel.hpp"
#include "generators/filter/response.hpp"

namespace cairo::sc {
namespace {

class Tuner {
 public:
  Tuner(const Leapfrog& graph, const Specification& wanted)
      : circuit_(graph.circuit()), ripple_(wanted.passband->db) {
    const int points = 10 + 4 * static_cast<int>(graph.is_late.size());
    const Response response(circuit_);
    for (const double hertz : grid_over(*wanted.passband, points)) {
      checks_.push_back({hertz, 0});
      level_db_ += response.gain_db(hertz) / points;
    }
    for (const Band& band : wanted.stopbands) {
      for (const double hertz : grid_over(band, points)) checks_.push_back({hertz, band.db});
    }
  }

  /// For the logarithm of the factor on each capacitor.
  std::vector<double> misses(const std::vector<double>& logs,
                             const std::vector<double>* only_where = nullptr) const {
    constexpr double share_of_ripple = 0.8;
    constexpr double spare_loss_db = 0.7;
    Circuit circuit = circuit_;
    for (size_t i = 0; i < logs.size(); ++i) circuit.capacitors[i].units *= std::exp(logs[i]);
    const Response response(circuit);
    std::vector<double> result(checks_.size());
    for (size_t i = 0; i < checks_.size(); ++i) {
      if (only_where != nullptr && (*only_where)[i] == 0) continue;
      const double gain = response.gain_db(checks_[i].hertz) - level_db_;
      // A tenth of the ripple counts as much as a decibel in a stopband.
      result[i] = checks_[i].loss_db > 0 ? gain + checks_[i].loss_db + spare_loss_db
                                         : (std::abs(gain) / ripple_ - share_of_ripple / 2) * 10;
      if (only_where == nullptr) result[i] = std::max(0.0, result[i]);
    }
    return result;
  }

 private:
  struct Check {
    double hertz;
    double loss_db;  ///< Zero in the passband.
  };
  Circuit circuit_;
  double ripple_;
  double level_db_ = 0;
  std::vector<Check> checks_;
};

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

std::vector<double> grid_over(const Band& band, int points) {
  std::vector<double> frequencies;
  frequencies.reserve(static_cast<size_t>(points));
  for (int i = 0; i < points; ++i)
    frequencies.push_back(
        std::lerp(band.from_hertz, band.to_hertz, (1 - std::cos(std::numbers::pi * i / (points - 1))) / 2));
  return frequencies;
}

void tune(Leapfrog& graph, const Specification& wanted) {
  constexpr int most_steps = 60;
  constexpr double nudge = 1e-6;
  constexpr double good_enough = 0.01;
  constexpr double furthest = 0.7;  // A factor of two; beyond it the filter is no longer its prototype.
  const Tuner tuner(graph, wanted);
  const size_t count = graph.branches.size();
  std::vector<double> logs(count);
  std::vector<double> misses = tuner.misses(logs);
  double damping = 1e4;
  for (int step = 0; step < most_steps && dot(misses, misses) > good_enough && damping < 1e12; ++step) {
    std::vector<std::vector<double>> slopes(count);
    in_parallel(count, [&](size_t i) {
      std::vector<double> nudged = logs;
      nudged[i] += nudge;
      slopes[i] = tuner.misses(nudged, &misses);
      for (size_t k = 0; k < misses.size(); ++k) slopes[i][k] = (slopes[i][k] - misses[k]) / nudge;
    });
    for (bool improved = false; !improved && damping < 1e12; damping *= improved ? 0.3 : 4) {
      ComplexMatrix normal(count, count);
      ComplexMatrix gradient(count, 1);
      for (size_t i = 0; i < count; ++i) {
        for (size_t j = 0; j < count; ++j) normal(i, j) = dot(slopes[i], slopes[j]) + (i == j ? damping : 0);
        gradient(i, 0) = dot(slopes[i], misses);
      }
      const std::optional<ComplexMatrix> change = solve(normal, gradient);
      std::vector<double> trial = logs;
      for (size_t i = 0; change && i < count; ++i)
        trial[i] = std::clamp(trial[i] - (*change)(i, 0).real(), -furthest, furthest);
      const std::vector<double> trial_misses = tuner.misses(trial);
      improved = dot(trial_misses, trial_misses) < dot(misses, misses);
      if (improved) std::tie(logs, misses) = std::pair(trial, trial_misses);
    }
  }
  for (size_t i = 0; i < count; ++i) graph.branches[i].units *= std::exp(logs[i]);
}

}  // namespace cairo::sc
