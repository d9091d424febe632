// Negotiated congestion (McMurchie and Ebeling 1995): nets may overlap at a price, which rises where they
// keep meeting. Overlaps are found on the drawn wires, since tracks may lie closer than a pitch.
#include <algorithm>

#include "interpreter/route/conflicts.hpp"
#include "interpreter/route/search.hpp"

namespace cairo {
namespace {

/// Rounds of rip-up and reroute in one placement. What is left after them needs wider gaps.
constexpr int most_rounds = 40;
/// The price of an overlap in the first round, in vias, and its growth in each round. It starts high, so that
/// an easy module is done in one round.
constexpr float first_overlap_cost_in_vias = 4;
constexpr float overlap_cost_growth = 1.3F;
/// What each overlap adds to its place for good, in vias, so that nets that keep meeting look elsewhere.
constexpr float history_cost_in_vias = 0.5F;

/// A few overlaps often go after some rounds of standstill. Many that stay mean that the gaps are too narrow,
/// so then each round must remove an eighth of them.
constexpr size_t few_overlaps = 60;
constexpr int most_stalled_rounds_with_few = 10;
constexpr int most_stalled_rounds_with_many = 2;
constexpr size_t progress_divisor_with_many = 8;

int most_stalled_rounds(size_t overlaps) {
  return overlaps <= few_overlaps ? most_stalled_rounds_with_few : most_stalled_rounds_with_many;
}
size_t least_progress_from(size_t overlaps) {
  return overlaps <= few_overlaps ? 1 : overlaps / progress_divisor_with_many;
}

Patch patch_of(const Wire& wire) { return {wire.layer, wire.box()}; }

/// Joins wires that continue each other, or nearly do.
void merge_collinear(std::vector<Wire>& wires, const Technology& tech) {
  std::ranges::sort(wires, {}, [](const Wire& w) {
    return std::tuple(w.layer, w.axis(), w.width, w.from[other(w.axis())], w.from[w.axis()]);
  });
  std::vector<Wire> merged;
  for (const Wire& wire : wires) {
    const Axis along = wire.axis();
    const bool continues =
        !merged.empty() && merged.back().layer == wire.layer && merged.back().axis() == along &&
        merged.back().width == wire.width && merged.back().from[other(along)] == wire.from[other(along)] &&
        wire.from[along] - merged.back().to[along] < tech[wire.layer].clearance(wire.width);
    if (continues) {
      merged.back().to[along] = max(merged.back().to[along], wire.to[along]);
    } else {
      merged.push_back(wire);
    }
  }
  wires = std::move(merged);
}

class Router {
 public:
  Router(const RoutingProblem& problem, const Technology& tech)
      : problem_(problem),
        tech_(tech),
        groups_(group_nets(problem, tech)),
        grid_(problem, groups_, tech),
        search_(problem, grid_) {
    result_.routes.resize(problem.nets.size());
    result_.boundary = grid_.tracks().boundary();
  }

  Routing run() {
    ByNet<bool> needs_routing(problem_.nets.size(), true);
    size_t fewest = ~size_t{0};
    congestion_cost_ = first_overlap_cost_in_vias * search_.via_cost();
    for (int round = 0, stalled = 0; round < most_rounds && stalled < most_stalled_rounds(fewest);
         ++round, ++stalled) {
      result_.failures.clear();
      for (const NetGroup& group : groups_) {
        if (std::ranges::any_of(group.remainders, [&](const NetGroup::Remainder& remainder) {
              return needs_routing[remainder.net];
            }))
          route_group(group);
      }
      if (!result_.failures.empty()) break;  // Fixed metal is in the way, and no negotiation moves that.
      for (const Conflict& conflict : find_conflicts(problem_, result_.routes, tech_)) {
        grid_.add_history(conflict.place, history_cost_in_vias * search_.via_cost());
        for (const NetId net : conflict.nets)
          result_.failures.push_back({net, conflict.place.box, other(tech_.direction(conflict.place.layer))});
      }
      if (result_.failures.empty()) break;
      if (result_.failures.size() <= fewest - least_progress_from(fewest)) stalled = 0;
      fewest = std::min(fewest, result_.failures.size());
      needs_routing.assign(needs_routing.size(), false);
      for (const RoutingFailure& failure : result_.failures) needs_routing[failure.net] = true;
      congestion_cost_ *= overlap_cost_growth;
    }
    for (const NetGroup& group : groups_) {
      if (!group.is_complete_image) result_.not_mirrored.push_back(group.net);
    }
    return std::move(result_);
  }

 private:
  NetRoute& route_of(NetId net) { return result_.routes[net]; }

  void mark(NetId net, int change) {
    for (const Wire& wire : route_of(net).wires) {
      grid_.mark_wire(wire, change);
      grid_.mark_halo(patch_of(wire), problem_.net(net), change);
    }
  }

  void route_group(const NetGroup& group) {
    for (const NetGroup::Remainder& remainder : group.remainders) {
      mark(remainder.net, -1);
      route_of(remainder.net) = {};
    }
    if (group.image != no_net) route_mirrored(group);
    for (const NetGroup::Remainder& remainder : group.remainders) mark(remainder.net, 1);
    for (const NetGroup::Remainder& remainder : group.remainders) {
      if (remainder.pins.empty() && std::ranges::count(remainder.joined, false) == 0) continue;
      mark(remainder.net, -1);
      route_remainder(remainder);
      mark(remainder.net, 1);
    }
  }

  void route_mirrored(const NetGroup& group) {
    std::vector<bool> joined(group.mirrored_terminals.size());
    grow({.net = group.net, .image = group.image}, group.mirrored_terminals, joined, group.mirrored_pins,
         group.must_reach_axis);
    const NetRoute left = route_of(group.net);
    NetRoute& right = route_of(group.image);
    for (const Wire& wire : left.wires)
      right.wires.push_back(
          Wire::filling(wire.layer, reflected(wire.box(), *problem_.axis), wire.axis(), group.image));
    for (const Via& via : left.vias) {
      const Box field = reflected(via.field, *problem_.axis);
      if (group.image != group.net || !field.overlaps(via.field))
        right.vias.push_back({via.cut, field, group.image});
    }
    merge_collinear(right.wires, tech_);
  }

  void route_remainder(const NetGroup::Remainder& remainder) {
    grow({.net = remainder.net}, problem_.net(remainder.net).terminals, remainder.joined, remainder.pins,
         false);
  }

  /// The unjoined terminal nearest to the tree, as in Prim's algorithm. `distance` is kept up to date from
  /// `added`.
  static size_t nearest(const std::vector<Patches>& terminals, const std::vector<bool>& joined,
                        const Patches& tree, size_t added, std::vector<Length>& distance) {
    size_t best = terminals.size();
    for (size_t i = 0; i < terminals.size(); ++i) {
      if (joined[i]) continue;
      for (const Patch& patch : terminals[i]) {
        for (size_t k = added; k < tree.size(); ++k)
          distance[i] = min(distance[i], patch.box.manhattan_distance(tree[k].box));
      }
      if (best == terminals.size() || distance[i] < distance[best]) best = i;
    }
    return best;
  }

  /// Grows a net's route, branch by branch, until it reaches every terminal and pin.
  void grow(Query query, const std::vector<Patches>& terminals, std::vector<bool> joined,
            const std::vector<PinGoal>& pins, bool to_axis) {
    NetRoute& route = route_of(query.net);
    Patches tree;
    if (!joined.empty() && std::ranges::count(joined, true) == 0) joined[0] = true;
    for (size_t i = 0; i < terminals.size(); ++i) {
      if (joined[i]) tree.insert(tree.end(), terminals[i].begin(), terminals[i].end());
    }
    if (terminals.empty()) tree = lone_pin_start(pins[0]);
    query.tree = &tree;
    query.congestion_cost = congestion_cost_;

    size_t marked_wires = 0;
    size_t marked_vias = 0;
    const auto take_in_new_metal = [&] {
      for (; marked_wires < route.wires.size(); ++marked_wires) {
        grid_.mark_wire(route.wires[marked_wires], 1, true);
        tree.push_back(patch_of(route.wires[marked_wires]));
      }
      for (; marked_vias < route.vias.size(); ++marked_vias) grid_.mark_via(route.vias[marked_vias], 1);
    };
    const auto branch = [&](const Patches* terminal, const PinGoal* pin) {
      query.terminal = terminal;
      query.pin = pin;
      const NetGoal& goal = problem_.net(query.net);
      query.wire_class = &grid_.wire_class(goal.widths);
      bool found = search_.find(query, route);
      if (!found && goal.least_widths != goal.widths) {
        query.wire_class = &grid_.wire_class(goal.least_widths);
        found = search_.find(query, route);
      }
      take_in_new_metal();
      if (!found && !goal.best_effort) {
        result_.failures.push_back({query.net, tree.front().box});
        if (terminal != nullptr) result_.failures.push_back({query.net, hull_of(*terminal)});
      }
      return found;
    };

    take_in_new_metal();
    std::vector<Length> distance(terminals.size(), 4 * largest_length);
    for (size_t seen = 0, next = 0;
         (next = nearest(terminals, joined, tree, seen, distance)) < terminals.size();) {
      seen = tree.size();
      joined[next] = true;
      if (branch(&terminals[next], nullptr)) {
        tree.insert(tree.end(), terminals[next].begin(), terminals[next].end());
      } else {
        route.unreached.push_back(next);
      }
    }
    if (to_axis) branch(nullptr, nullptr);
    for (PinGoal pin : pins) {
      if (!branch(nullptr, &pin) || !pin.through) continue;
      pin.at = lane_of_pin(route, *pin.side);
      pin.side = opposite(*pin.side);
      branch(nullptr, &pin);
    }

    for (const Wire& wire : route.wires) grid_.mark_wire(wire, -1, true);
    for (const Via& via : route.vias) grid_.mark_via(via, -1);
    merge_collinear(route.wires, tech_);
  }

  /// A port that no device uses still gets a pin: a stub from any free track just inside the edge.
  Patches lone_pin_start(const PinGoal& pin) const {
    const Side side = pin.side.value_or(Side::west);
    const Axis along = axis_of(side);
    const LayerId layer = pin.layer != no_layer ? pin.layer : tech_.metal(along == Axis::x ? 2 : 3);
    const Length at = grid_.tracks().at(along, is_high(side) ? grid_.tracks().count(along) - 2 : 1);
    return {{layer, Box::along(along, {at, at}, result_.boundary[other(along)])}};
  }

  std::optional<Length> lane_of_pin(const NetRoute& route, Side side) const {
    for (auto wire = route.wires.rbegin(); wire != route.wires.rend(); ++wire) {
      if (wire->box().edge(side) == result_.boundary.edge(side)) return wire->from[other(axis_of(side))];
    }
    return std::nullopt;
  }

  const RoutingProblem& problem_;
  const Technology& tech_;
  std::vector<NetGroup> groups_;
  Grid grid_;
  Search search_;
  Routing result_;
  float congestion_cost_ = 0;
};

}  // namespace

Routing route_nets(const RoutingProblem& problem, const Technology& tech) {
  return Router(problem, tech).run();
}

}  // namespace cairo
