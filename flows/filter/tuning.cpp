#include "flows/filter/tuning.hpp"

#include <algorithm>
#include <numbers>

#include "flows/filter/response.hpp"
#include "flows/numeric/least_squares.hpp"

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
  std::vector<double> misses(const std::vector<double>& logs) const {
    constexpr double tuned_share_of_ripple = 0.8;
    constexpr double tuned_spare_loss_db = 0.7;
    Circuit circuit = circuit_;
    for (size_t i = 0; i < logs.size(); ++i) circuit.capacitors[i].units *= std::exp(logs[i]);
    const Response response(circuit);
    std::vector<double> result(checks_.size());
    for (size_t i = 0; i < checks_.size(); ++i) {
      const double gain = response.gain_db(checks_[i].hertz) - level_db_;
      // A tenth of the ripple counts as much as a decibel in a stopband.
      result[i] = checks_[i].loss_db > 0 ? gain + checks_[i].loss_db + tuned_spare_loss_db
                                         : (std::abs(gain) / ripple_ - tuned_share_of_ripple / 2) * 10;
      result[i] = std::max(0.0, result[i]);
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
  constexpr double good_enough = 0.01;
  constexpr double furthest = 0.7;  // A factor of two; beyond it the filter is no longer its prototype.
  const Tuner tuner(graph, wanted);
  const std::vector<double> logs = least_squares(
      graph.branches.size(), [&](const std::vector<double>& trial) { return tuner.misses(trial); }, furthest,
      good_enough);
  for (size_t i = 0; i < logs.size(); ++i) graph.branches[i].units *= std::exp(logs[i]);
}

}  // namespace cairo::sc
