#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// Gives a second cut to each via between wires that has one cut and room for two. No wire moves, no cell
/// grows, and mirrored vias stay mirror images. The vias inside generated devices are left as they are.
void add_second_cuts(Layout& layout, const Technology& tech);

}  // namespace cairo
