#pragma once

#include "interpreter/power/mesh_goal.hpp"
#include "interpreter/route/free_room.hpp"

namespace cairo {

/// The largest boxes within one supply's trunks.
using Trunks = std::vector<Patch>;

/// Arrays of vias from a strap up to a trunk, and one piece of metal under each.
struct Riser {
  std::vector<Shape> pads;
  std::vector<Via> vias;
  double ohms = 0;
};

/// Where a riser may go, and how good it should be.
struct RiserGoal {
  NetId net = no_net;
  FedStrap strap;
  double ohms = 0;             ///< For each array.
  std::optional<Length> axis;  ///< If set, the riser keeps to its left, and clear of both sides' obstacles.
  Box area;
};

/// A few ways up to the `trunks`, the best first. Their pads are clear of other nets, but
/// may still need patches.
std::vector<Riser> find_risers(const FreeRoom& room, const Technology& tech, const RiserGoal& goal,
                               const Trunks& trunks);

}  // namespace cairo
