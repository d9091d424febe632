#pragma once

#include "interpreter/route/problem.hpp"

namespace cairo {

/// By shape of the problem's metal: whether it is on a paired net, is no terminal, and has no mirror image.
/// A balanced pair is the same upside down and not from left to right, so where a mirrored wire meets a strap
/// on one side it meets only a stub on the other. Touching such metal gives one half a shorter path.
std::vector<bool> find_lopsided_metal(const RoutingProblem& problem);

}  // namespace cairo
