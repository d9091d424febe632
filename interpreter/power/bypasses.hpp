#pragma once

#include <set>

#include "interpreter/power/mesh_goal.hpp"

namespace cairo {

/// How far the meshes miss their goals. Each is a sum over the supplies, of shares of the limit or the goal.
struct Shortfall {
  double overload = 0;  ///< Of the electromigration limit, or of a bound on the drop.
  std::set<NetId> overloaded;
  double excess = 0;  ///< Of the worst strap's resistance.
};

/// Solves the supplies, and lays second ways round whatever holds a strap above its goal, until none is or no
/// more fit. Where a strap has an image in `axis`, so has its bypass. `flat` is of `top`.
Shortfall add_bypasses(const FlatLayout& flat, const Technology& tech, const std::vector<MeshGoal>& goals,
                       std::optional<Length> axis, Cell& top);

}  // namespace cairo
