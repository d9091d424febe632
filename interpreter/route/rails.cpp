#include "interpreter/route/rails.hpp"

#include <algorithm>

namespace cairo {
namespace {

Box endless(Side side, Length inner, Length outer) {
  return Box::along(other(axis_of(side)), Interval::around(0, 8 * largest_length),
                    Interval::between(inner, outer));
}

/// The inner edge of the net's outermost strap, if a rail from there would reach the edge of the cell.
std::optional<Length> outermost_strap(const PlacedModule& placed, const RailPlan& plan,
                                      const RailSlot& occupancy) {
  std::optional<Length> best;
  const Length edge = placed.cell.box.edge(plan.side);
  for (const Instance& instance : placed.cell.instances) {
    for (const Connector& connector : placed.connectors_of(instance)) {
      for (const Patch& patch : connector.patches) {
        const Length inner = patch.box.edge(opposite(plan.side));
        if (connector.net != plan.net || patch.layer != occupancy.layer ||
            abs(edge - inner) > 2 * occupancy.width)
          continue;
        if (!best || abs(edge - inner) < abs(edge - *best)) best = inner;
      }
    }
  }
  return best;
}

bool is_clear(const PlacedModule& placed, const FlatLayout& flat, const std::vector<KeepOut>& keep_outs,
              const Shape& rail) {
  bool clear = std::ranges::none_of(keep_outs, [&](const KeepOut& keep_out) {
    return keep_out.is_strict() && keep_out.box.overlaps(rail.box);
  });
  for (const Occurrence& occurrence : flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.layer != rail.layer || shape.net == rail.net) return;
      clear = clear && !shape.box.overlaps(rail.box.grown(placed.tech[rail.layer].clearance(
                           max(rail.box.thickness(), shape.box.thickness()))));
    });
  }
  return clear;
}

}  // namespace

std::vector<Wire> place_rails(const PlacedModule& placed, const FlatLayout& flat,
                              const std::vector<KeepOut>& keep_outs) {
  std::vector<Wire> rails;
  Box taken = placed.cell.box;
  PerSide<bool> has_rail;
  for (size_t i = 0; i < placed.plan.rails().size(); ++i) {
    const RailSlot& occupancy = placed.plan.rails()[i];
    const RailPlan& plan = placed.module().rails[i];
    const int outwards = is_high(plan.side) ? 1 : -1;
    const Length edge = taken.edge(plan.side);
    Box box = endless(plan.side, edge + outwards * occupancy.gap,
                      edge + outwards * (occupancy.gap + occupancy.width));
    if (const std::optional<Length> inner =
            has_rail[plan.side] ? std::nullopt : outermost_strap(placed, plan, occupancy)) {
      const Box over_strap = endless(
          plan.side, *inner, *inner + outwards * placed.tech.even(max(occupancy.width, abs(edge - *inner))));
      if (is_clear(placed, flat, keep_outs, {occupancy.layer, over_strap, plan.net})) box = over_strap;
    }
    taken.edge(plan.side) = box.edge(plan.side);
    has_rail[plan.side] = true;
    rails.push_back(Wire::filling(occupancy.layer, box, other(axis_of(plan.side)), plan.net));
    rails.back().where = plan.where;
  }
  return rails;
}

}  // namespace cairo
