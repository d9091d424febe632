#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// The keep-outs that the module's devices bring, and those that its template states.
std::vector<KeepOut> gather_keep_outs(const PlacedModule& placed, const FlatLayout& flat);
std::vector<KeepOut> stated_keep_outs(const PlacedModule& placed);

/// What is left to route once the template's wires and the rails are there.
RoutingProblem describe_problem(const PlacedModule& placed, const FlatLayout& flat,
                                const std::vector<Wire>& rails);

}  // namespace cairo
