#pragma once

#include "interpreter/route/problem.hpp"

namespace cairo {

/// A place where routed wires of two nets, or of one, break a spacing rule.
struct Conflict {
  Patch place;
  std::array<NetId, 2> nets;
};

/// Where the routed wires of two nets come too close, and where one net's make a flaw that no filling mends.
std::vector<Conflict> find_conflicts(const RoutingProblem& problem, const ByNet<NetRoute>& routes,
                                     const Technology& tech);

}  // namespace cairo
