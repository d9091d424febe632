#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// Slots wiring that is wider than the process allows, and clears the cuts from under the slots. Fails where
/// a piece that is too wide is left.
void add_slots(Layout& layout, const Technology& tech);

}  // namespace cairo
