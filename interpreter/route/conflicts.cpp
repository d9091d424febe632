#include "interpreter/route/conflicts.hpp"

#include "core/geometry/flaws.hpp"

namespace cairo {
namespace {

/// Two pieces of one net, which the search keeps apart only from earlier branches.
bool is_a_flaw(const RoutingProblem& problem, const NetRoute& route, const Wire& wire, const Box& other,
               const Layer& layer) {
  const Box own = wire.box();
  const Box common = own.common(other);
  if (max(common.width(), common.height()) >= layer.width ||
      !own.closer_than(layer.clearance(wire.width), other))
    return false;
  std::vector<Box> metal;
  for (const Wire& piece : route.wires) {
    if (piece.layer == wire.layer) metal.push_back(piece.box());
  }
  for (const Shape& shape : problem.metal) {
    if (shape.layer == wire.layer && shape.net == wire.net && shape.box.touches(own.hull(other)))
      metal.push_back(shape.box.common(own.hull(other).grown(1)));
  }
  const BoxIndex index(std::move(metal));
  return own.touches(other) ? is_a_neck(index, own, other, layer.width) : has_open_gap(index, own, other);
}

void add_via_conflicts(const NetRoute& route, const Technology& tech, std::vector<Conflict>& conflicts) {
  for (size_t i = 0; i < route.vias.size(); ++i) {
    const Via& via = route.vias[i];
    const Cut& cut = tech.cut(via.cut);
    for (size_t j = 0; j < i; ++j) {
      if (route.vias[j].cut != via.cut || !route.vias[j].field.closer_than(cut.space, via.field)) continue;
      conflicts.push_back({{cut.upper, via.field.hull(route.vias[j].field)}, {via.net, via.net}});
    }
  }
}

}  // namespace

std::vector<Conflict> find_conflicts(const RoutingProblem& problem, const ByNet<NetRoute>& routes,
                                     const Technology& tech) {
  std::vector<Conflict> conflicts;
  std::vector<const Wire*> wires;
  std::vector<Box> boxes;
  Length reach;
  for (const NetRoute& route : routes) {
    add_via_conflicts(route, tech, conflicts);
    for (const Wire& wire : route.wires) {
      wires.push_back(&wire);
      boxes.push_back(wire.box());
      reach = max(reach, tech[wire.layer].clearance(wire.width));
    }
  }
  const BoxIndex index(std::move(boxes));
  index.pairs_within(reach, [&](size_t i, size_t j) {
    const Wire& a = *wires[i];
    const Wire& b = *wires[j];
    const Layer& layer = tech[a.layer];
    if (a.layer != b.layer || !index[i].grown(layer.clearance(max(a.width, b.width))).overlaps(index[j]))
      return;
    if (a.net != b.net || is_a_flaw(problem, routes[a.net], a, index[j], layer)) {
      conflicts.push_back({{a.layer, index[i].gap_to(index[j])}, {a.net, b.net}});
    }
  });
  return conflicts;
}

}  // namespace cairo
