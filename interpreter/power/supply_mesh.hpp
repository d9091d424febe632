#pragma once

#include "core/layout/fixed_outline.hpp"
#include "interpreter/extract/supply_drop.hpp"
#include "interpreter/floorplan/assembly.hpp"

namespace cairo {

/// Lays a mesh over the finished layout for each supply of the top module that asks for one, and moves its
/// pin there unless the outline fixes it. The routed wires stay, so the net is whole wherever the mesh finds
/// no room.
void add_supply_meshes(Assembly& assembly, const Technology& tech,
                       const std::optional<FixedOutline>& outline);

/// The currents on the flat nets that have a mesh or a bound on their drop.
std::vector<SupplyLoads> loads_to_solve(const FlatLayout& flat, const Assembly& assembly);

}  // namespace cairo
