#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// The part of a connector's patch that is marked as the pin: the end on the cell's edge, or all of a rail.
inline Box pin_box(const Cell& cell, const Patch& patch) {
  if (cell.has_fixed_outline) return patch.box;
  for (const Side side : all_sides) {
    const Axis along = axis_of(side);
    if (patch.box.edge(side) != cell.box.edge(side) ||
        patch.box.edge(opposite(side)) == cell.box.edge(opposite(side)))
      continue;
    const Length depth = min(patch.box[along].size(), patch.box[other(along)].size());
    Box end = patch.box;
    end.edge(opposite(side)) = patch.box.edge(side) + (is_high(side) ? -depth : depth);
    return patch.box.long_axis() == along ? end : patch.box;
  }
  return patch.box;
}

}  // namespace cairo
