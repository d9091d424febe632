#pragma once

#include "interpreter/route/problem.hpp"

namespace cairo {

/// Runs wires of the shield net beside every shielded net wherever there is room, and ties them in.
/// The `drawn` wires are shielded along with the routed ones. Returns the share of each net that is covered,
/// which is one if it has no shield.
ByNet<double> add_shields(const Module& module, const Technology& tech, const std::vector<Wire>& drawn,
                          const RoutingProblem& problem, Routing& routing);

/// With less of it covered, a net gets a warning.
constexpr double least_shielded_share = 0.5;

}  // namespace cairo
