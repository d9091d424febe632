#pragma once

#include "interpreter/floorplan/floorplan.hpp"

namespace cairo {

struct Assembly {
  Layout layout;
  std::vector<const Module*> modules;  ///< By cell; null for a generated device.
  Diagnostics warnings;
};

/// Chooses shapes from the top down, then places and wires every module from the bottom up.
Assembly assemble(const Module& top, const Technology& tech, const ShapeGoal& goal);

}  // namespace cairo
