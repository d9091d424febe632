#pragma once

#include <cstddef>
#include <vector>

#include "core/geometry/box_index.hpp"
#include "core/numeric/random.hpp"
#include "physics/field/cube_exits.hpp"
#include "physics/field/dielectric_stack.hpp"
#include "physics/field/layered_cubes.hpp"
#include "physics/field/nearest_solid.hpp"

namespace cairo {

/// The solids and the dielectric between them, as a random walk sees them. Any number of threads may use it.
class FieldSpace {
 public:
  /// `solids` must outlive it, and hold at least one.
  FieldSpace(const std::vector<Solid>& solids, const std::vector<Dielectric>& dielectrics);

  const std::vector<Solid>& solids() const { return solids_; }
  /// The solids seen from above, in their order.
  const BoxIndex& plans() const { return plans_; }
  const DielectricStack& stack() const { return stack_; }

  /// The chance that a walk ends on a solid is the potential at its start, with that solid alone at 1 V.
  /// Many walks at once are quicker than one at a time, whose every step must wait for the last.
  std::vector<const Solid*> ends_of_walks(std::vector<Point3> points, SeededRandom& random) const;

  /// Half the side of the largest empty cube round a point. It is not above zero inside a solid.
  double clearance_at(const Point3& point) const { return nearest_.find(point).distance; }

  /// Three starts for walks. For any potential, its mean at `middle` is its value at the point. The mean of
  /// `weight` times its value at `ahead` less that at `behind` is the permittivity times its gradient.
  struct Probe {
    Point3 middle{};
    Point3 ahead{};
    Point3 behind{};
    double weight = 0;
  };
  Probe draw_probe(const Point3& point, size_t axis, double clearance, SeededRandom& random) const;

 private:
  const std::vector<Solid>& solids_;
  BoxIndex plans_;
  NearestSolid nearest_;
  DielectricStack stack_;
  LayeredCubes layered_;
  LatticeCube uniform_;
  const CubeExits& exits_ = CubeExits::shared();
};

}  // namespace cairo
