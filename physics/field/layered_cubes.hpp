#pragma once

#include <atomic>
#include <cstddef>
#include <deque>
#include <mutex>
#include <vector>

#include "physics/field/lattice_cube.hpp"

namespace cairo {

/// The tables of the cubes that cross interfaces. Each is made when it is first needed, from any thread.
class LayeredCubes {
 public:
  /// `stack` must outlive it.
  explicit LayeredCubes(const DielectricStack& stack);

  struct Placed {
    const LatticeCube* cube = nullptr;
    double centre_z = 0;
    double step = 0;
  };

  /// A cube for a point at `z` that is `distance` from all solids, and less than 0.8 times that from the
  /// interface. Its lattice has a plane on the interface, and its centre is on the plane just above or below
  /// the point. `chance`, from 0 to 1, chooses between these so that the mean potential stays the same.
  /// There is room for the centre to move a step sideways too.
  Placed place(double z, double distance, size_t interface, double chance) const;

 private:
  const DielectricStack& stack_;
  /// By interface, size and plane.
  mutable std::vector<std::atomic<const LatticeCube*>> known_;
  mutable std::deque<LatticeCube> cubes_;
  mutable std::mutex mutex_;
};

}  // namespace cairo
