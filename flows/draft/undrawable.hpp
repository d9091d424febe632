#pragma once

#include "flows/draft/draft.hpp"

namespace cairo {

/// Reports every card under the request's subcircuit that neither a generator, a module nor a black box can
/// draw, with what to do about it.
void find_undrawable(const DraftRequest& request, DiagnosticLog& log);

}  // namespace cairo
