#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {

/// Protects gates from long wires. Each long stretch of a wire at risk
/// is cut near both ends and rejoined one layer up, so it is on no gate while it is etched.
/// Returns the wires that are still over the limit, and that another route might save.
std::vector<RoutingFailure> add_antenna_bridges(const Module& module, const Technology& tech,
                                                const FlatLayout& flat, const RoutingProblem& problem,
                                                Routing& routing);

}  // namespace cairo
