#include "interpreter/route/describe_problem.hpp"

#include <algorithm>

#include "core/geometry/components.hpp"
#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

bool is_routing_layer(const Technology& tech, LayerId layer) {
  return tech[layer].level >= tech[tech.metal(2)].level &&
         tech[layer].level <= tech[tech.metal(tech.top_routing_metal)].level;
}

/// Pieces of one net that the template's wires join become one terminal.
std::vector<Patches> joined_pieces(const Technology& tech, const std::vector<Patches>& pieces,
                                   const std::vector<Via>& vias, NetId net) {
  Links links;
  const auto has = [&](size_t piece, auto&& test) { return std::ranges::any_of(pieces[piece], test); };
  for (size_t i = 0; i < pieces.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (has(i, [&](const Patch& a) {
            return has(j, [&](const Patch& b) { return a.layer == b.layer && a.box.joins(b.box); });
          }))
        links.emplace_back(i, j);
    }
  }
  for (const Via& via : vias) {
    const Cut& cut = tech.cut(via.cut);
    std::optional<size_t> first;
    for (size_t i = 0; via.net == net && i < pieces.size(); ++i) {
      if (!has(i, [&](const Patch& p) {
            return (p.layer == cut.lower || p.layer == cut.upper) && p.box.overlaps(via.field);
          }))
        continue;
      if (!first) first = i;
      links.emplace_back(*first, i);
    }
  }
  const std::vector<size_t> component = connected_components(pieces.size(), links);
  std::vector<Patches> terminals;
  for (size_t i = 0; i < pieces.size(); ++i) {
    terminals.resize(std::max(terminals.size(), component[i] + 1));
    for (const Patch& patch : pieces[i]) {
      if (is_routing_layer(tech, patch.layer)) terminals[component[i]].push_back(patch);
    }
  }
  return terminals;
}

void add_terminals(const PlacedModule& placed, const std::vector<Wire>& rails, RoutingProblem& problem) {
  for (const Instance& instance : placed.cell.instances) {
    for (Connector& connector : placed.connectors_of(instance))
      problem.nets[connector.net].terminals.push_back(std::move(connector.patches));
  }
  ByNet<bool> has_wires(problem.nets.size());
  for (const std::vector<Wire>* wires : {&placed.cell.wires, &rails}) {
    for (const Wire& wire : *wires) {
      problem.nets[wire.net].terminals.push_back({{wire.layer, wire.box()}});
      has_wires[wire.net] = true;
    }
  }
  for (const NetId net : problem.nets.ids()) {
    std::vector<Patches>& terminals = problem.nets[net].terminals;
    if (has_wires[net]) terminals = joined_pieces(placed.tech, terminals, placed.cell.vias, net);
  }
}

void add_pins(const PlacedModule& placed, const std::vector<Wire>& rails, RoutingProblem& problem) {
  for (const PinPlan& pin : placed.module().pins) {
    PinGoal goal{pin.side, pin.layer, std::nullopt, pin.through};
    const Axis across = other(axis_of(pin.side));
    if (const auto* terminal = pin.at ? std::get_if<Terminal>(&*pin.at) : nullptr) {
      const Patches patches = placed.patches_of(*terminal);
      const Patch& nearest = *std::ranges::min_element(patches, {}, [&](const Patch& p) {
        return abs(p.box.edge(pin.side) - problem.content.edge(pin.side));
      });
      goal.at = placed.tech.snap(nearest.box[across].centre());
    } else if (pin.at) {
      goal.at = placed.resolve(*std::get<Position>(*pin.at));
    }
    if (goal.at && !problem.content[across].contains(*goal.at))
      fail(Code::wire_misses, pin.where, "this pin would lie beyond the corner of the cell");
    problem.nets[pin.net].pins.push_back(goal);
  }
  for (const NetId port : placed.cell.ports()) {
    const bool on_a_rail = std::ranges::count(rails, port, &Wire::net) > 0;
    if (!on_a_rail && problem.nets[port].pins.empty()) problem.nets[port].pins.emplace_back();
  }
}

/// The middle of the devices on the first symmetric pair, or on the first symmetric net.
std::optional<Length> find_axis(const PlacedModule& placed) {
  const Module& module = placed.module();
  for (const bool pairs_only : {true, false}) {
    for (const NetId net : module.intents.ids()) {
      const NetId mirror = module.intent(net).mirror;
      if (mirror == no_net || (pairs_only && mirror == net)) continue;
      Box box = Box::none();
      for (const Device& device : module.devices) {
        if (std::ranges::count(device.nets, net) + std::ranges::count(device.nets, mirror) > 0)
          box = box.hull(placed.placement.boxes[device.node]);
      }
      if (box.has_area()) return placed.tech.snap(box.x.centre());
    }
  }
  return std::nullopt;
}

void forbid(const PlacedModule& placed, NodeId node, std::vector<KeepOut>& keep_outs) {
  const Node& own = placed.module().nodes[node];
  for (const NodeId child : own.children) forbid(placed, child, keep_outs);
  if (!own.device) return;
  const Instance& instance = placed.cell.instances[*own.device];
  const Cell& cell = placed.cells[instance.cell];
  // Where a device marks its sensitive part, wires may still use its edges.
  for (const KeepOut& part : cell.keep_outs) keep_outs.push_back({instance.transform(part.box)});
  if (cell.keep_outs.empty() || cell.is_module) keep_outs.push_back({placed.placement.boxes[node]});
}

std::vector<Length> wire_widths(const Technology& tech, const NetIntent& intent) {
  std::vector<Length> widths;
  for (int metal = 2; metal <= tech.top_routing_metal; ++metal) {
    const LayerId layer = tech.metal(metal);
    Length width = max(width_for_current(tech, layer, intent.amps), tech.even(intent.width));
    // Two cuts side by side at every via of a supply. On m2 it keeps to the width of the straps.
    const Cut& cut = tech.cut(tech.cut_above(tech.metal(metal - 1)));
    if (intent.net_class == NetClass::supply && metal > 2)
      width = max(width, tech.even(standard_width(tech, layer) + cut.size + cut.space));
    widths.push_back(width);
  }
  return widths;
}

}  // namespace

std::vector<KeepOut> gather_keep_outs(const FlatLayout& flat) {
  std::vector<KeepOut> keep_outs;
  for (const OccurrenceId i : flat.occurrences.ids()) {
    const Occurrence& occurrence = flat.occurrences[i];
    const bool is_child = i.index() > 0 && i.index() <= flat.top().instances.size();
    for (const KeepOut& keep_out : occurrence.cell->keep_outs) {
      if (keep_out.kind != KeepOut::Kind::avoid || is_child)
        keep_outs.push_back({occurrence.transform(keep_out.box), keep_out.kind});
    }
    if (is_child && occurrence.cell->is_module)
      keep_outs.push_back({occurrence.transform(occurrence.cell->box), KeepOut::Kind::avoid});
  }
  return keep_outs;
}

std::vector<KeepOut> stated_keep_outs(const PlacedModule& placed) {
  std::vector<KeepOut> keep_outs;
  for (const NodeId node : placed.module().keep_outs) forbid(placed, node, keep_outs);
  return keep_outs;
}

void describe_metal_and_nets(const Module& module, const Technology& tech, const FlatLayout& flat,
                             RoutingProblem& problem) {
  for (const Occurrence& occurrence : flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (is_routing_layer(tech, shape.layer)) problem.metal.push_back(shape);
      if (shape.layer == tech.metal(1) && module.is_paired(shape.net)) problem.paired_below.push_back(shape);
      // The cuts in fixed artwork are plain shapes.
      for (int metal = 2; shape.role == Role::fixed && metal < tech.top_routing_metal; ++metal) {
        const CutId cut = tech.cut_above(tech.metal(metal));
        if (tech.cut(cut).layer == shape.layer) problem.vias.push_back({cut, shape.box, shape.net});
      }
    });
    for (const Via& via : occurrence.cell->vias) {
      if (tech[tech.cut(via.cut).upper].level > tech[tech.metal(2)].level)
        problem.vias.push_back({via.cut, occurrence.transform(via.field), occurrence.flat(via.net)});
    }
  }
  for (const NetIntent& intent : module.intents) {
    NetGoal& goal =
        problem.nets.emplace_back(NetGoal{.widths = wire_widths(tech, intent),
                                          .least_widths = wire_widths(tech, {.amps = intent.amps}),
                                          .net_class = intent.net_class,
                                          .shielded = intent.shield != no_net,
                                          .mirror = intent.mirror});
    if (intent.mirror == no_net) continue;
    goal.is_paired = module.is_paired(intent.mirror);
    const std::vector<Length> partner = wire_widths(tech, module.intent(intent.mirror));
    for (size_t level = 0; level < partner.size(); ++level)
      goal.widths[level] = max(goal.widths[level], partner[level]);
  }
}

RoutingProblem describe_problem(const PlacedModule& placed, const FlatLayout& flat,
                                const std::vector<Wire>& rails) {
  RoutingProblem problem{.content = placed.cell.box, .axis = find_axis(placed)};
  for (const Wire& rail : rails) {
    Interval& across = problem.content[other(rail.axis())];
    across = across.hull(rail.box()[other(rail.axis())]);
    problem.metal.push_back({rail.layer, rail.box(), rail.net});
  }
  for (const Instance& instance : placed.cell.instances)
    problem.blocks.push_back(instance.transform(placed.cells[instance.cell].box));
  describe_metal_and_nets(placed.module(), placed.tech, flat, problem);
  add_terminals(placed, rails, problem);
  add_pins(placed, rails, problem);
  return problem;
}

}  // namespace cairo
