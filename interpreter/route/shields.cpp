#include "interpreter/route/shields.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

void make_fixed(RoutingProblem& problem, const NetRoute& route) {
  for (const Wire& wire : route.wires) problem.metal.push_back({wire.layer, wire.box(), wire.net});
  problem.vias.insert(problem.vias.end(), route.vias.begin(), route.vias.end());
}

/// The stretches of `strip` that keep clear of everything on its layer.
std::vector<Box> clear_stretches(const RoutingProblem& problem, const Technology& tech, LayerId layer,
                                 const Box& strip, Axis along) {
  std::vector<Box> pieces{strip};
  const auto cut_out = [&](const Box& zone) {
    if (zone.overlaps(strip)) subtract(pieces, Box::along(along, zone[along], strip[other(along)]));
  };
  for (const Shape& shape : problem.metal) {
    if (shape.layer == layer) cut_out(shape.box.grown(tech[layer].clearance(shape.box.thickness())));
  }
  for (const KeepOut& keep_out : problem.keep_outs) {
    if (keep_out.is_strict()) cut_out(keep_out.box);
  }
  const Length shortest = max(2 * routing_pitch(tech), tech.least_length(layer, strip.thickness()));
  std::erase_if(pieces, [&](const Box& piece) { return piece[along].size() < shortest; });
  return pieces;
}

/// Returns the share of the net's wire, counting both sides, that ends up shielded.
double shield_net(const Technology& tech, const std::vector<Wire>& wires, NetId shield,
                  RoutingProblem& problem, NetRoute& shield_route) {
  NetGoal& goal = problem.nets[shield];
  std::vector<Wire> pieces;
  Length wanted;
  for (const Wire& wire : wires) {
    const int level = tech.metal_number(wire.layer) - 2;
    const Axis along = wire.axis();
    const Interval run = wire.box()[along].common(problem.content[along]);
    if (level < 0 || level >= static_cast<int>(goal.widths.size()) || run.size() < 2 * routing_pitch(tech))
      continue;
    const Length width = goal.widths[static_cast<size_t>(level)];
    for (const int side : {-1, 1}) {
      const Length lane = wire.from[other(along)] +
                          side * (wire.width / 2 + tech[wire.layer].clearance(wire.width) + width / 2);
      wanted += run.size();
      for (const Box& box : clear_stretches(problem, tech, wire.layer,
                                            Box::along(along, run, Interval::around(lane, width)), along)) {
        pieces.push_back(Wire::filling(wire.layer, box, along, shield));
        problem.metal.push_back({wire.layer, box, shield});
        goal.terminals.push_back({{wire.layer, box}});
      }
    }
  }
  if (pieces.empty()) return wanted == 0 ? 1 : 0;

  NetRoute ties = std::move(route_nets(problem, tech).routes[shield]);
  Length covered;
  for (size_t i = 0; i < pieces.size(); ++i) {
    // Floating metal would couple the net to its neighbours, so a piece that cannot be tied is left out.
    if (std::ranges::count(ties.unreached, i + 1) > 0) continue;
    ties.wires.push_back(pieces[i]);
    covered += pieces[i].box()[pieces[i].axis()].size();
  }
  make_fixed(problem, ties);
  shield_route.wires.insert(shield_route.wires.end(), ties.wires.begin(), ties.wires.end());
  shield_route.vias.insert(shield_route.vias.end(), ties.vias.begin(), ties.vias.end());
  return covered.um() / wanted.um();
}

}  // namespace

ByNet<double> add_shields(const Module& module, const Technology& tech, const std::vector<Wire>& drawn,
                          const RoutingProblem& problem, Routing& routing) {
  ByNet<double> shares(problem.nets.size(), 1);
  if (std::ranges::none_of(problem.nets, &NetGoal::shielded)) return shares;
  RoutingProblem remainder = problem;
  remainder.axis.reset();
  for (const NetRoute& route : routing.routes) make_fixed(remainder, route);

  for (const NetId net : problem.nets.ids()) {
    const NetIntent& intent = module.intent(net);
    if (intent.shield == no_net) continue;
    NetRoute& shield_route = routing.routes[intent.shield];
    remainder.nets.assign(problem.nets.size(), {});
    NetGoal& goal = remainder.nets[intent.shield];
    goal.best_effort = true;
    for (int metal = 2; metal <= tech.top_routing_metal; ++metal)
      goal.widths.push_back(standard_width(tech, tech.metal(metal)));
    goal.least_widths = goal.widths;
    Patches& existing = goal.terminals.emplace_back();
    for (const Patches& terminal : problem.net(intent.shield).terminals)
      existing.insert(existing.end(), terminal.begin(), terminal.end());

    std::vector<Wire> wires = routing.routes[net].wires;
    std::ranges::copy_if(drawn, std::back_inserter(wires), [&](const Wire& wire) { return wire.net == net; });
    if (wires.empty()) continue;
    shares[net] = existing.empty() ? 0 : shield_net(tech, wires, intent.shield, remainder, shield_route);
  }
  return shares;
}

}  // namespace cairo
