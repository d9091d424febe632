// A shape function leaves out the wires round the edge, so only the finished cell shows whether a size fits.
#pragma once

#include <functional>

#include "interpreter/floorplan/assembly.hpp"

namespace cairo {

/// Places and routes a floorplan at one size of its curve. The goal is what that size was chosen for.
using LayOutAt = std::function<Assembly(const Point& size, const ShapeGoal& goal)>;

/// The goal that a size meets exactly.
inline ShapeGoal aspect_of(const Point& size) { return {ShapeGoal::Kind::aspect, size.x.um() / size.y.um()}; }

/// The layout that meets the goal once its wires are in. Fails with the least size if a limit is too tight.
Assembly meet_goal(const Floorplan& plan, const Technology& tech, const ShapeGoal& goal,
                   const LayOutAt& lay_out_at);

/// Likewise within a fixed room, where the goal of least area takes the smallest layout that fits.
Assembly meet_goal_within(const Box& room, const Floorplan& plan, const Technology& tech,
                          const ShapeGoal& goal, const LayOutAt& lay_out_at);

}  // namespace cairo
