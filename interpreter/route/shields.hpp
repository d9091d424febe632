#pragma once

#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// Runs wires of the shield net beside every shielded net wherever there is room, and ties them in.
/// Warns of a net that is less than half covered.
void add_shields(const PlacedModule& placed, const RoutingProblem& problem, Routing& routing,
                 DiagnosticLog& log);

}  // namespace cairo
