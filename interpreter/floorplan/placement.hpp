#pragma once

#include "interpreter/floorplan/floorplan.hpp"

namespace cairo {

struct Placement {
  std::vector<Box> boxes;             ///< By node: a device's cell, or what a group holds with its ring.
  std::vector<Box> abutments;         ///< By node: with its surround and its room for wires.
  std::vector<Transform> transforms;  ///< By device.
  std::vector<Shape> wells;           ///< Drawn across neighbours that share a well.
};

/// Places devices by the boxes of their drawn cells, with `room` on both sides of each. Both are by device.
Placement place(const Floorplan& plan, const Technology& tech, const std::vector<Box>& cells,
                const std::vector<Point>& room);

}  // namespace cairo
