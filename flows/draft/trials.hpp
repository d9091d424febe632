// A draft is judged by running it through the ordinary interpreter, so the two cannot disagree.
#pragma once

#include "flows/draft/print.hpp"
#include "interpreter/evaluate/evaluate.hpp"

namespace cairo {

/// Runs candidates for one module.
struct Trials {
  Inputs inputs;
  std::function<Program(const std::string&)> load;
  std::string preamble;  ///< The imports, and the modules that this one calls.

  /// Gives each block the best of its variants in each symmetry role, with their shapes. A block of several
  /// elements may be left with none; for a lone element that is an error.
  void measure_variants(std::vector<Block>& blocks, const ModulePrinter& printer, const NetGraph& graph,
                        const std::vector<NetPair>& symmetric) const;

  struct Outcome {
    double area_um2 = 0;  ///< The mean over the goals, where an aspect ratio counts by `aspect_cost_um2`.
    double wire_um = 0;
    double imbalance = 0;              ///< In capacitance, of the worst symmetric pair.
    std::set<std::string> unmirrored;  ///< The `symmetric` statements that could not be kept.
  };
  /// Nothing if it cannot be routed.
  std::optional<Outcome> lay_out(const std::string& module, const std::vector<ShapeGoal>& goals) const;
};

}  // namespace cairo
