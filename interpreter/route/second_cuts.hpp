#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {

/// Gives a second cut to each via of a finished cell that has one cut and room for
/// two. `fixed` is the cell before it was routed. No wire moves, and mirrored vias stay mirror images.
void add_second_cuts(Cell& cell, const FlatLayout& fixed, const RoutingProblem& problem,
                     const Technology& tech);

}  // namespace cairo
