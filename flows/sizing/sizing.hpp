#pragma once

#include <ostream>

#include "cairo_layout/cairo_layout.hpp"
#include "flows/simulate/ngspice.hpp"

namespace cairo {

/// What `cairo size` is asked.
struct SizingJob {
  Setup setup;       ///< Without a netlist, it is the one beside the template.
  std::string plan;  ///< A file. By default it is NAME.plan.cairo beside the template, or else the template.
  std::vector<std::pair<std::string, std::string>> settings;  ///< Of the plan, the template or the netlist.
  Sizing shape;
  OutputOptions outputs;
  SimulatorOptions simulator;
};

/// A layout that meets its goals, with the files to write and the names of those that were read.
struct Sized {
  Result layout;
  Files files;
  std::string summary;
  std::vector<std::string> inputs;
};

/// Runs the plan with the layout in the loop, and shows each turn on `progress`.
Sized size_circuit(const SizingJob& job, std::ostream& progress);

/// Sizes an amplifier four times, knowing more of its parasitics each time. Returns a table of what the
/// extracted layouts do.
std::string compare_awareness(const SizingJob& job, std::ostream& progress);

}  // namespace cairo
