// A netlist in the process's own device names, in which every passive has one W and L.
#pragma once

#include "cairo_layout/for_flows.hpp"

namespace cairo {

/// Statements that cut resistors given by value into so few segments that one W and L stays true to them.
/// `values` replaces the elements' own.
std::vector<std::string> few_segments(const Module& module, const std::map<size_t, double>& values);

/// One card for each element, with any currents as comments.
std::string process_netlist(const Extracted& extracted);

}  // namespace cairo
