#pragma once

#include "interpreter/floorplan/assembly.hpp"

namespace cairo {

/// Adds floating squares to the top cell, until each layer has its least density or no room is left. They
/// keep `quiet_distance` from what is matched or sensitive.
void add_fill(Assembly& assembly, const Technology& tech, Length quiet_distance);

}  // namespace cairo
