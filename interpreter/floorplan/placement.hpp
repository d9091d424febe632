#pragma once

#include "interpreter/floorplan/floorplan.hpp"

namespace cairo {

/// Where everything of one module lies, before it is wired.
struct Placement {
  std::vector<Box> boxes;      ///< By node: a device's cell, or what a group holds with its ring.
  std::vector<Box> abutments;  ///< By node: with its surround and its room for wires.
  ByInstance<Transform> transforms;
  std::vector<Shape> wells;  ///< Drawn across neighbours that share a well.
};

/// Places devices by the boxes of their drawn cells, with `room` on both sides of each.
Placement place(const Floorplan& plan, const Technology& tech, const ByInstance<Box>& cells,
                const ByInstance<Point>& room);

}  // namespace cairo
