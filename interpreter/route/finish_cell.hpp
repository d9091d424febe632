#pragma once

#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// Moves the routes into the cell, cuts pins and rails back to its final edge, and fills notches.
void finish_cell(PlacedModule& placed, const RoutingProblem& problem, const Routing& routing,
                 std::vector<Wire> rails);

}  // namespace cairo
