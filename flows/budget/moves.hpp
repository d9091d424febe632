#pragma once

#include "flows/budget/drift_model.hpp"

namespace cairo {

/// Template statements, by what each decides. A later statement on the same matter replaces the earlier.
using Steering = std::map<std::string, std::string>;

/// The changes of folding, stacking, routing and shielding that might bring a term down.
std::vector<Steering> moves_for(const Term& term, const Snapshot& layout, const DriftModel& model,
                                bool may_refold);

}  // namespace cairo
