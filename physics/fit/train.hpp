#pragma once

#include <vector>

#include "physics/fit/lesson.hpp"

namespace cairo {

/// The weights that best reproduce the scenes' solutions. The same scenes always give the same weights.
CapacitanceFit fitted_to(const SheetStack& stack, const std::vector<SolvedScene>& scenes, int passes);

}  // namespace cairo
