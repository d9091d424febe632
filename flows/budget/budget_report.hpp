#pragma once

#include "flows/budget/steerer.hpp"

namespace cairo {

/// All that the report of a budget is made from.
struct BudgetOutcome {
  const DriftLimits& limits;
  const DriftModel& model;
  const std::vector<double>& nominal;
  const Steered& plain;
  const Steered& steered;
  std::vector<TermBound> bounds;
  std::vector<double> predicted_drift;  ///< From the plain layout's sensitivities.
  std::vector<double> reduced_drift;    ///< Of the netlist that holds only the parasitics that matter.
  size_t dropped = 0;
};

/// The bounds that a template can state, as its statements.
std::vector<std::string> bound_lines(const Snapshot& layout, const std::vector<TermBound>& bounds);
/// The text that `cairo budget` prints.
std::string budget_summary(const BudgetOutcome& outcome);
/// Adds the key "budget" to a report.
std::string with_budget(const std::string& report, const BudgetOutcome& outcome);

}  // namespace cairo
