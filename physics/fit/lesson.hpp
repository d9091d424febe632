#pragma once

#include <vector>

#include "physics/field/field_solver.hpp"
#include "physics/fit/estimate.hpp"

namespace cairo {

/// A piece of layout, with its field solution.
struct SolvedScene {
  Slabs slabs;                            ///< Merged.
  std::vector<SolvedConductor> solution;  ///< Of every conductor.
  std::vector<int> nets;                  ///< By conductor. Those of one net could be joined elsewhere.
};

/// By outlook and channel, as in a fit.
using WeightSlopes = std::vector<std::vector<ChannelWeights>>;

/// A scene that has been surveyed once, so that any weights can be tried on it quickly.
class Lesson {
 public:
  Lesson(const SolvedScene& scene, const CapacitanceFit& fit);

  /// Adds the slopes of the squared errors in couplings and totals.
  void add_slopes(const CapacitanceFit& fit, WeightSlopes& slopes) const;
  /// For each net, the estimate of its total over the solution's, less one.
  std::vector<double> errors(const CapacitanceFit& fit) const;

 private:
  class Recorder;
  struct Edge {
    uint32_t outlook = 0;
    int conductor = ground_conductor;
    float length_um = 0;
    uint32_t readings = 0;  ///< How many follow those of the edge before it.
    uint32_t sightings = 0;
  };

  /// In a square matrix whose first row and column are the ground's.
  size_t place(int conductor, int other) const {
    return static_cast<size_t>(conductor + 1) * size_ + static_cast<size_t>(other + 1);
  }
  template <class Visit>
  void each_edge(Visit&& visit) const;
  std::vector<float> estimate(const CapacitanceFit& fit) const;
  std::vector<float> totals(const std::vector<float>& matrix, const std::vector<int>& groups) const;
  std::vector<float> error_slopes(const std::vector<float>& estimated) const;

  size_t size_;
  std::vector<int> nets_;
  std::vector<int> singles_;  ///< Each conductor as a net of its own.
  std::vector<float> solved_;
  std::vector<float> plates_;
  std::vector<Edge> edges_;
  std::vector<ChannelReading> readings_;
  std::vector<Sighting> sightings_;
};

}  // namespace cairo
