// Slanted edges, as stairs of upright ones.
#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/polygons.hpp"

namespace cairo {

/// Boxes that make up a polygon. Each slanted edge becomes stairs that it crosses halfway up every step, so
/// the area is kept. The steps lie on one grid, and so polygons that share an edge still meet.
std::vector<Box> stepped_boxes(const Polygon& polygon, Length step);

/// About how many steps that takes.
int64_t count_steps(const Polygon& polygon, Length step);

/// Adds up upright edges, and takes those of at most `step` for stairs that stand for a slanted edge.
class SmoothedLength {
 public:
  explicit SmoothedLength(Length step) : step_(step) {}

  /// `part` of an edge that runs along `axis` and is `whole` long.
  void add(Axis axis, Length whole, Length part) { (whole > step_ ? straight_ : stairs_[axis]) += part; }
  Length total() const;

 private:
  Length step_;
  Length straight_;
  Point stairs_;
};

}  // namespace cairo
