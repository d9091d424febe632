#pragma once

#include "core/layout/fixed_outline.hpp"
#include "interpreter/floorplan/floorplan.hpp"

namespace cairo {

struct Assembly {
  Layout layout;
  std::vector<const Module*> modules;  ///< By cell; null for a generated device.
  Diagnostics warnings;
};

/// Chooses shapes from the top down, then places and wires every module from the bottom up. The top
/// cell's lower left corner is at the origin.
Assembly assemble(const Module& top, const Technology& tech, const ShapeGoal& goal,
                  const std::optional<FixedOutline>& outline = std::nullopt);

}  // namespace cairo
