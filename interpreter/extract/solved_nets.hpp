#pragma once

#include <string>
#include <vector>

#include "core/text/diagnostic.hpp"
#include "interpreter/extract/parasitics.hpp"
#include "physics/field/field_solver.hpp"

namespace cairo {

/// Puts solved capacitances in place of the model's. A net that is not solved gets the solved figure for its
/// coupling to one that is, and keeps the rest.
void adopt_solution(const std::vector<SolvedConductor>& solution, Parasitics& nets);

/// Warnings for the nets that miss the goal.
Diagnostics shortfalls_of(const std::vector<SolvedConductor>& solution, const FieldGoal& goal,
                          const ByNet<std::string>& names);

}  // namespace cairo
