#pragma once

#include "generators/logic/library_cell.hpp"

namespace cairo {

/// Gives every island a strap on m2, all at once and all inside the cell's outline, so that any two cells may
/// abut.
void plan_pin_access(const Technology& tech, const std::vector<std::vector<Shape>>& islands,
                     LibraryCell& cell);

}  // namespace cairo
