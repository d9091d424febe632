#pragma once

#include <string>

namespace cairo::testing {

/// A chain of two-stage amplifiers with enable inverters, all in one subcircuit: ten transistors for each.
std::string flat_circuit(int amplifiers);

}  // namespace cairo::testing
