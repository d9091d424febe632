#pragma once

#include "interpreter/power/mesh_goal.hpp"
#include "interpreter/power/trunk_runs.hpp"

namespace cairo {

/// One way to share the top metals among the supplies.
struct TrunkPlan {
  Raster raster;
  std::vector<TrunkRuns> trunks;
};

/// The plans that reach the most straps, with the fewest bends and crossings first. There is at least one.
std::vector<TrunkPlan> plan_trunks(const Raster& empty, const Technology& tech,
                                   const std::vector<MeshGoal>& goals);

}  // namespace cairo
