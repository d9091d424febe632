#pragma once

#include <vector>

#include "core/layout/cell.hpp"
#include "masks/trace/net_map.hpp"

namespace cairo {

/// The cuts as vias of a cell that is placed by `turn`: slots if they stand upright there, and all others if
/// it is not turned. Cuts in a line at the technology's own pitch make one via.
std::vector<Via> gather_vias(const MaskSet& masks, const NetMap& nets, const Transform& turn);

}  // namespace cairo
