#pragma once

#include "interpreter/extract/parasitics.hpp"
#include "interpreter/floorplan/assembly.hpp"

namespace cairo {

/// Evens out what mirrored wires leave unequal, by a tab of metal on the lighter net of a symmetric pair.
/// `flat` and `parasitics` are those of the assembly, and the parasitics are kept up to date.
void balance_mirrored_nets(Assembly& assembly, const FlatLayout& flat, const Technology& tech,
                           Parasitics& parasitics);

}  // namespace cairo
