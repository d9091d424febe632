#include "interpreter/route/finish_cell.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "generators/common/covers.hpp"

namespace cairo {
namespace {

bool reaches(const Wire& wire, const Box& boundary, Side side) {
  return axis_of(side) == wire.axis() && wire.box().edge(side) == boundary.edge(side);
}

/// The stretch of a wire that its vias need.
Interval pads_on(const Wire& wire, const Technology& tech, const std::vector<Via>& vias) {
  Interval needed = Box::none().x;
  for (const Via& via : vias) {
    const Cut& cut = tech.cut(via.cut);
    if ((cut.lower == wire.layer || cut.upper == wire.layer) && via.field.overlaps(wire.box())) {
      needed = needed.hull(via.field[wire.axis()].grown(cut.enclosure_by(wire.layer).end));
    }
  }
  return needed;
}

/// What must stay inside the cell: all of an inner wire, and enough of a wire to a pin to be legal.
Box kept_part(const Wire& wire, const Box& boundary, const Technology& tech, const std::vector<Via>& vias) {
  const Axis along = wire.axis();
  const bool to_low = reaches(wire, boundary, low_side(along));
  const bool to_high = reaches(wire, boundary, high_side(along));
  Box box = wire.box();
  const Length least = tech.least_length(wire.layer, wire.width);
  if (to_low && to_high) box[along] = Box::none().x;
  if (to_low && !to_high) box[along].low = box[along].high - least;
  if (to_high && !to_low) box[along].high = box[along].low + least;
  box[along] = box[along].hull(pads_on(wire, tech, vias));
  return box;
}

/// Mirrored leads to the sides are equal only if both edges are as far from the axis. A cell that is plainly
/// lopsided stays so, rather than grow by much.
Box centred_on_axis(const Box& box, const RoutingProblem& problem) {
  constexpr double most_growth = 0.15;
  const auto has_a_lead_to_a_side = [&](NetId net) {
    const NetGoal& goal = problem.net(net);
    return goal.mirror != no_net && goal.mirror != net &&
           std::ranges::any_of(goal.pins,
                               [](const PinGoal& pin) { return pin.side && axis_of(*pin.side) == Axis::x; });
  };
  bool has_such_leads = false;
  for (const NetId net : problem.nets.ids()) has_such_leads = has_such_leads || has_a_lead_to_a_side(net);
  if (!problem.axis || !has_such_leads) return box;
  const Box centred = box.hull(reflected(box, *problem.axis));
  return centred.width().um() <= (1 + most_growth) * box.width().um() ? centred : box;
}

void add_connector(Cell& cell, const Wire& wire) {
  if (wire.net.index() >= cell.port_count) return;
  auto connector = std::ranges::find(cell.connectors, wire.net, &Connector::net);
  if (connector == cell.connectors.end()) connector = cell.connectors.insert(connector, {wire.net});
  connector->patches.push_back({wire.layer, wire.box()});
}

}  // namespace

void fill_notches(Cell& cell, const std::vector<Shape>& fixed, const Technology& tech) {
  std::vector<Shape> metal;
  for (const Wire& wire : cell.wires) metal.push_back({wire.layer, wire.box(), wire.net});
  const size_t wire_count = metal.size();
  for (const Shape& shape : fixed) {
    if (shape.net != no_net && shape.net.index() < cell.nets.size())
      metal.push_back({shape.layer, shape.box.common(cell.box), shape.net});
  }
  const BoxIndex index = index_of(metal);

  for (size_t i = 0; i < wire_count; ++i) {
    const Shape& own = metal[i];
    const Length reach = tech[own.layer].clearance(largest_length);
    std::vector<size_t> near;
    index.touching(own.box.grown(reach), [&](size_t j) {
      if (metal[j].layer == own.layer && metal[j].net == own.net) near.push_back(j);
    });
    for (const size_t j : near) {
      const Box& other = metal[j].box;
      const Box gap = own.box.gap_to(other);
      const Point apart = own.box.separation(other);
      const Length clearance = tech[own.layer].clearance(max(own.box.thickness(), other.thickness()));
      if (j <= i || !gap.has_area() || (apart.x > 0) == (apart.y > 0) || apart.x + apart.y >= clearance)
        continue;
      std::vector<Box> open{gap};
      for (const size_t k : near) subtract(open, metal[k].box);
      if (!open.empty()) cell.add(Shape{own.layer, gap, own.net});
    }
  }
}

void finish_cell(PlacedModule& placed, const RoutingProblem& problem, const Routing& routing,
                 std::vector<Wire> rails) {
  Cell& cell = placed.cell;
  Box box = problem.content;
  for (const NetRoute& route : routing.routes) {
    for (const Wire& wire : route.wires)
      box = box.hull(kept_part(wire, routing.boundary, placed.tech, route.vias));
    cell.vias.insert(cell.vias.end(), route.vias.begin(), route.vias.end());
  }
  for (const Wire& rail : rails) {
    Box kept = rail.box();
    kept[rail.axis()] = pads_on(rail, placed.tech, cell.vias);
    box = box.hull(kept);
  }
  box = evened(placed.tech, centred_on_axis(box, problem));

  const auto add_to_edge = [&](Wire wire) {
    for (Point* end : {&wire.from, &wire.to})
      (*end)[wire.axis()] = box[wire.axis()].nearest((*end)[wire.axis()]);
    cell.add(wire);
    add_connector(cell, wire);
  };
  for (Wire& rail : rails) add_to_edge(std::move(rail));
  for (const NetRoute& route : routing.routes) {
    for (const Wire& wire : route.wires) {
      const bool is_pin =
          std::ranges::any_of(all_sides, [&](Side side) { return reaches(wire, routing.boundary, side); });
      is_pin ? add_to_edge(wire) : cell.add(wire);
    }
  }
  cell.box = box;
  cell.axis = problem.axis;
  fill_notches(cell, problem.metal, placed.tech);
}

}  // namespace cairo
