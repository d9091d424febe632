#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// How far a pin's strap may run. A longer one is easier to reach, but leaves less room for other pins.
enum class StrapReach { across, to_an_edge, pad_only };

/// Gives the router somewhere to reach an island of `cell`, adding vias and an m2 strap if the island lies
/// below m2. `island` indexes the cell's shapes. Returns false if there is no room.
bool add_access(Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Interval& cell_x,
                StrapReach longest);

}  // namespace cairo
