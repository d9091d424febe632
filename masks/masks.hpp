#pragma once

#include "core/layout/flatten.hpp"
#include "core/layout/gds_cell.hpp"

namespace cairo {

/// A box on a mask, with the template line of the wire that it came from, if any.
struct Mask {
  Shape shape;
  const Location* where = nullptr;
};

/// A cell's own mask geometry: its shapes, its wires at their widths, and every cut of its vias.
std::vector<Mask> masks_of(const Cell& cell, const Technology& tech);

/// One GDSII cell for each cell of the layout, with merged outlines, pins and labels.
std::vector<GdsCell> realize(const Layout& layout, const Technology& tech);

}  // namespace cairo
