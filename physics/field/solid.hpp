#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "core/geometry/box.hpp"

namespace cairo {

/// x, y and z in micrometres. The grounded plane is at z = 0.
using Point3 = std::array<double, 3>;
inline constexpr size_t z_axis = 2;

/// An upright box in three dimensions.
struct Cuboid {
  Point3 low{};
  Point3 high{};

  static Cuboid over(const Box& plan, double bottom_um, double top_um) {
    return {{plan.x.low.um(), plan.y.low.um(), bottom_um}, {plan.x.high.um(), plan.y.high.um(), top_um}};
  }

  double size(size_t axis) const { return high[axis] - low[axis]; }
  double longest_side() const { return std::max({size(0), size(1), size(2)}); }
  Point3 centre() const { return {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2}; }

  /// Half the side of the largest cube round `point` that stays outside. It is negative inside.
  double distance_to(const Point3& point) const { return gap_to({point, point}); }
  /// The widest of the gaps along the three axes. It is negative if the two overlap.
  double gap_to(const Cuboid& b) const {
    return std::max(std::max(gap_to(b, 0), gap_to(b, 1)), gap_to(b, 2));
  }
  double gap_to(const Cuboid& b, size_t axis) const {
    return std::max(low[axis] - b.high[axis], b.low[axis] - high[axis]);
  }

  Cuboid grown(double by) const {
    return {{low[0] - by, low[1] - by, low[2] - by}, {high[0] + by, high[1] + by, high[2] + by}};
  }
  Cuboid hull(Cuboid b) const {
    for (size_t axis = 0; axis < 3; ++axis) {
      b.low[axis] = std::min(low[axis], b.low[axis]);
      b.high[axis] = std::max(high[axis], b.high[axis]);
    }
    return b;
  }
  /// A box of whole nanometres that holds it, seen from above.
  Box plan() const {
    return Box{{Length::from_um(low[0]), Length::from_um(high[0])},
               {Length::from_um(low[1]), Length::from_um(high[1])}}
        .grown(1);
  }
};

/// The conductor of the plane, and of any solid that is held at its potential.
inline constexpr int ground_conductor = -1;
/// The device of a solid that is part of none.
inline constexpr int no_device = 0;
/// The device that the plane is part of.
inline constexpr int plane_device = 1;

/// A piece of a conductor. Solids of one conductor may overlap, and need not touch.
struct Solid {
  Cuboid block;
  int conductor = ground_conductor;  ///< From 0.
  /// The field between two solids of one device is left out, since the device's own model holds it. They may
  /// touch, whatever their conductors.
  int device = no_device;

  /// Whether the field between the two adds to their conductors' capacitances.
  bool couples_to(const Solid& other) const {
    return conductor != other.conductor && (device == no_device || device != other.device);
  }
};

/// Stands for the plane.
inline constexpr Solid ground_plane{{}, ground_conductor, plane_device};

}  // namespace cairo
