// A netlist in the process's own device names, in which every passive has one W and L.
#pragma once

#include "interpreter/library/state.hpp"

namespace cairo {

/// Cuts resistors that are given by value into so few segments that one W and L stays true to them. `module`
/// is an earlier evaluation, and `values` replaces its elements' own.
Evaluation evaluate_with_few_segments(const Design::State& design, const Inputs& inputs, const Module& module,
                                      const std::map<size_t, double>& values);

/// One card for each element, with any currents as comments.
std::string process_netlist(const Extracted& extracted);

}  // namespace cairo
