#pragma once

#include <ostream>

#include "cairo_layout/cairo_layout.hpp"
#include "flows/simulate/ngspice.hpp"

namespace cairo {

/// What `cairo budget` is asked, beside the design.
struct BudgetJob {
  std::string bench;
  std::vector<std::string> allowances;  ///< As "delay=+20p". They add to the bench's own, or replace them.
  Sizing sizing;
  OutputOptions outputs;
  SimulatorOptions simulator;
};

/// A layout within its budget, with the files to write and the names of those that were read.
struct Budgeted {
  Result layout;
  Files files;
  std::string summary;
  std::vector<std::string> inputs;
};

/// Lays a design out so that each measure of a bench stays within its allowed drift, or fails and says what
/// stops it.
Budgeted lay_out_to_budget(const Design& design, const BudgetJob& job, std::ostream& progress);

}  // namespace cairo
