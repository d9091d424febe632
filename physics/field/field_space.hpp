#pragma once

#include <cstddef>
#include <vector>

#include "core/geometry/box_index.hpp"
#include "core/numeric/random.hpp"
#include "physics/field/cube_exits.hpp"
#include "physics/field/dielectric_stack.hpp"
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
  const Solid& end_of_walk(Point3 point, SeededRandom& random) const;

  /// An empty ball for measuring the field at a point along an axis. It lies in one dielectric and is
  /// centred on the point, or else it is centred on an interface just above or below the point.
  struct Ball {
    Point3 centre{};
    double radius = 0;  ///< Not above zero inside a solid.
    const DielectricStack::Interface* interface = nullptr;
  };
  Ball ball_at(const Point3& point, size_t axis) const;

  /// The mean of `weight` times the potential at `ahead` less that at `behind` is the relative permittivity
  /// times the potential's gradient along the axis, for any potential.
  struct Probe {
    Point3 ahead{};
    Point3 behind{};
    double weight = 0;
  };
  Probe draw_probe(const Point3& point, size_t axis, const Ball& ball, SeededRandom& random) const;

 private:
  const std::vector<Solid>& solids_;
  BoxIndex plans_;
  NearestSolid nearest_;
  DielectricStack stack_;
  const CubeExits& exits_ = CubeExits::shared();
};

}  // namespace cairo
