#include "interpreter/floorplan/choose_size.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

[[noreturn]] void reject_size(const Module& top, const Point& size, const Box& room) {
  fail_with_hint(
      Code::does_not_fit, top.where,
      fmt::format(
          "'{}' needs {:g} x {:g} um, but the outline leaves {:g} x {:g} um clear of its pins and edges",
          top.circuit.name, size.x.um(), size.y.um(), max(0, room.width()).um(), max(0, room.height()).um()),
      "'cairo shapes' lists the sizes that it can take");
}

Assembly least_within(const Box& room, const Floorplan& plan, const LayOutAt& lay_out_at) {
  ShapeFunction sizes = plan.curve();
  Point wires;
  while (true) {
    const auto demand = [&](const Point& size) {
      const double overflow = std::max((size.x + wires.x).um() / max(1, room.width()).um(),
                                       (size.y + wires.y).um() / max(1, room.height()).um());
      return std::pair(std::max(1.0, overflow), size.x.um() * size.y.um());
    };
    const auto best = std::ranges::min_element(sizes, {}, demand);
    Assembly assembly = lay_out_at(*best, aspect_of(*best));
    const Box& box = assembly.layout.top().box;
    if (box.width() <= room.width() && box.height() <= room.height()) return assembly;
    if (demand(*best).first > 1 || sizes.size() == 1)
      reject_size(plan.module(), {box.width(), box.height()}, room);
    wires = {box.width() - best->x, box.height() - best->y};
    sizes.erase(best);
  }
}

}  // namespace

Assembly meet_goal(const Floorplan& plan, const Technology& tech, const ShapeGoal& goal,
                   const LayOutAt& lay_out_at) {
  const Module& top = plan.module();
  const bool is_limit = goal.kind == ShapeGoal::Kind::height || goal.kind == ShapeGoal::Kind::width;
  const Axis limited = goal.kind == ShapeGoal::Kind::height ? Axis::y : Axis::x;
  const Point smallest = limited == Axis::y ? plan.curve().back() : plan.curve().front();

  // Wires round the edge come on top of the planned size, so a limit is tightened until the finished cell
  // meets it.
  for (ShapeGoal aim{goal.kind, goal.aspect, goal.limit, 2 * routing_pitch(tech)};;) {
    const Point size = best_size(plan.curve(), aim);
    Assembly assembly = lay_out_at(size, aim);
    const Length reached = assembly.layout.top().box[limited].size();
    if (!is_limit || reached <= goal.limit) return assembly;
    if (size == smallest) {
      const char* name = limited == Axis::y ? "height" : "width";
      fail(Code::does_not_fit, top.where,
           "'{}' does not fit a {} of {:g} um; the least possible {} is {:.3f} um", top.circuit.name, name,
           goal.limit.um(), name, reached.um());
    }
    aim.limit = size[limited] - (reached - goal.limit);
  }
}

Assembly meet_goal_within(const Box& room, const Floorplan& plan, const Technology& tech,
                          const ShapeGoal& goal, const LayOutAt& lay_out_at) {
  if (goal.kind == ShapeGoal::Kind::area) return least_within(room, plan, lay_out_at);
  Assembly assembly = meet_goal(plan, tech, goal, lay_out_at);
  const Box box = assembly.layout.top().box;
  if (box.width() > room.width() || box.height() > room.height())
    reject_size(plan.module(), {box.width(), box.height()}, room);
  return assembly;
}

}  // namespace cairo
