#pragma once

#include "interpreter/interpret.hpp"
#include "interpreter/route/exposed_gates.hpp"

namespace cairo {

/// Asks each exposed gate's module for its cure, on top of what `protections` asks already. Returns false if
/// some gate has none.
bool add_protections(const Interpretation& layout, const std::vector<ExposedGate>& exposed,
                     std::vector<GateProtection>& protections);

}  // namespace cairo
