#pragma once

#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// Moves the routes into the cell, cuts pins and rails back to its final edge, and fills notches.
void finish_cell(PlacedModule& placed, const RoutingProblem& problem, const Routing& routing,
                 std::vector<Wire> rails);

/// A gap between two pieces of one net breaks the spacing rule just the same. Filling it cannot come too
/// near another net, since nothing that keeps its distance from both sides fits between them.
void fill_notches(Cell& cell, const std::vector<Shape>& fixed, const Technology& tech);

}  // namespace cairo
