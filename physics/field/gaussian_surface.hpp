#pragma once

#include <cstddef>
#include <vector>

#include "physics/field/field_space.hpp"

namespace cairo {

/// A rectangle of a surface.
struct SurfacePatch {
  Cuboid block;     ///< It has no size along `axis`.
  size_t axis = 0;  ///< Of its normal.
  bool faces_high = false;
  double least_radius = 0;  ///< Cubes much smaller than this occur only where no flux passes.
  size_t solid = 0;         ///< The one that it lies round.

  double area() const { return block.size((axis + 1) % 3) * block.size((axis + 2) % 3); }
};

/// A closed surface, less what lies under the plane.
struct GaussianSurface {
  std::vector<SurfacePatch> patches;
  bool is_shorted = false;  ///< A solid that should be outside touches one inside.
};

/// A surface that parts some solids, all of one conductor and one device, from all that they couple to. It
/// runs half way between them, and may cut through any other solid.
GaussianSurface surface_round(const std::vector<size_t>& members, const FieldSpace& space);

}  // namespace cairo
