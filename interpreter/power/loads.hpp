#pragma once

#include "interpreter/extract/supply_drop.hpp"
#include "interpreter/floorplan/assembly.hpp"

namespace cairo {

/// What each device draws from a flat net. A current that is stated for the net as a whole, `total_amps`, is
/// shared among the transistors that state none. Without one, theirs are estimated from W / L.
SupplyLoads loads_on(NetId net, double total_amps, const FlatLayout& flat, const Assembly& assembly);

}  // namespace cairo
