#pragma once

#include "interpreter/power/mesh_goal.hpp"
#include "interpreter/power/trunk_runs.hpp"

namespace cairo {

/// Leads each supply from its pin to near each of its straps, on the top metal, and under other nets on the
/// metal below. A supply that finds no place to start is left out.
std::vector<TrunkRuns> route_trunks(Raster& raster, const Technology& tech,
                                    const std::vector<MeshGoal>& goals);

}  // namespace cairo
