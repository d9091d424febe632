#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// The keep-outs that the module's devices bring, and those that its template states.
std::vector<KeepOut> gather_keep_outs(const FlatLayout& flat);
std::vector<KeepOut> stated_keep_outs(const PlacedModule& placed);

/// Adds the metal that is there already, and a goal for each net, with no terminals or pins as yet.
void describe_metal_and_nets(const Module& module, const Technology& tech, const FlatLayout& flat,
                             RoutingProblem& problem);

/// What is left to route once the template's wires and the rails are there.
RoutingProblem describe_problem(const PlacedModule& placed, const FlatLayout& flat,
                                const std::vector<Wire>& rails);

}  // namespace cairo
