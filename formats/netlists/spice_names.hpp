#pragma once

#include "core/layout/cell.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {

/// Respells those names of a cell, its nets and its ports that SPICE would read as more than a name, as
/// labels may hold any text. They stay distinct. Returns a warning that lists them, or nothing.
Diagnostics respell_for_spice(Cell& cell);

}  // namespace cairo
