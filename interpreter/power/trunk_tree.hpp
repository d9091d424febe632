#pragma once

#include <set>

#include "interpreter/power/mesh_goal.hpp"
#include "interpreter/power/trunk_runs.hpp"

namespace cairo {

/// Who gets the best corridors. A net that lays its longest trunks before the next one starts keeps to one
/// side of it, and seldom has to cross it.
enum class TrunkOrder { first_net_first, last_net_first, longest_first };

using Straps = std::set<const FedStrap*>;

/// Leads each supply from its pin to near each of its straps, on the top metal, and under other nets on the
/// metal below. The `urgent` straps come first, and those that it cannot reach are returned. A supply that
/// finds no place to start is left out of `trunks`.
Straps route_trunks(Raster& raster, const Technology& tech, const std::vector<MeshGoal>& goals,
                    TrunkOrder order, const Straps& urgent, std::vector<TrunkRuns>& trunks);

}  // namespace cairo
