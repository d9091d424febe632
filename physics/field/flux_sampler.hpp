#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "physics/field/gaussian_surface.hpp"

namespace cairo {

/// Sums over samples, each of which is an estimate of some capacitance in femtofarads.
struct FluxTally {
  int64_t samples = 0;
  double sum = 0;
  double sum_of_squares = 0;
  /// A sample adds its size to one coupling and takes it from another. Either may be `no_coupling`.
  struct Moments {
    double sum = 0;
    double sum_of_squares = 0;
  };
  std::map<std::pair<int, int>, Moments> by_couplings;
  static constexpr int no_coupling = -2;

  void add(const FluxTally& more);
};

/// Estimates the capacitance that passes through some patches of one Gaussian surface.
class FluxSampler {
 public:
  /// Without `counts_ground`, the field to the plane and to grounded solids is left out.
  FluxSampler(const FieldSpace& space, const std::vector<SurfacePatch>& patches, bool counts_ground);

  /// About the size of a sample that is not zero.
  double typical_sample_ff() const;
  FluxTally sample(int64_t count, uint64_t seed) const;

 private:
  void add_patch(const SurfacePatch& patch, int splits_left);
  /// Its weight is in femtofarads, and `ahead` is outwards. There is none where no flux passes.
  std::optional<FieldSpace::Probe> draw_probe(size_t index, SeededRandom& random) const;
  void add_samples(const std::vector<FieldSpace::Probe>& probes, SeededRandom& random,
                   FluxTally& tally) const;
  int outcome_of(const Solid& end) const;

  const FieldSpace* space_;
  Solid inside_;  ///< Gives the conductor and the device that the surface encloses.
  bool counts_ground_;
  std::vector<SurfacePatch> patches_;
  std::vector<double> importance_so_far_;  ///< Patches are drawn in proportion to the steps of this.
};

}  // namespace cairo
