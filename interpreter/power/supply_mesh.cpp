#include "interpreter/power/supply_mesh.hpp"

#include <algorithm>

#include "core/layout/pins.hpp"
#include "interpreter/power/loads.hpp"
#include "interpreter/power/risers.hpp"
#include "interpreter/power/trunk_tree.hpp"

namespace cairo {
namespace {

/// From a pin to any strap, unless a bound asks for less.
constexpr double usual_ohms = 5;

/// Calls `visit(flat net, intent)` for every net of every use of a module.
template <class Visit>
void each_intent(const FlatLayout& flat, const Assembly& assembly, Visit&& visit) {
  for (const Occurrence& occurrence : flat.occurrences) {
    const Module* module = assembly.modules[CellId(occurrence.cell - assembly.layout.cells.data())];
    if (module == nullptr) continue;
    for (const NetId net : module->intents.ids()) visit(occurrence.flat(net), module->intent(net));
  }
}

/// A device's connectors, and for one with a stated current every strap that it has on the net.
std::vector<FedStrap> straps_of(const Occurrence& device, const Technology& tech, NetId net, double amps) {
  std::vector<FedStrap> straps;
  const auto add = [&](const Patch& patch) {
    const Box box = device.transform(patch.box);
    if (std::ranges::none_of(straps, [&](const FedStrap& known) { return known.patch.box.contains(box); }))
      straps.push_back({{patch.layer, box}});
  };
  for (const Connector& connector : device.cell->connectors) {
    for (const Patch& patch : connector.patches) {
      if (device.flat(connector.net) == net && tech.metal_number(patch.layer) >= 2) add(patch);
    }
  }
  for (const Shape& shape : device.cell->shapes) {
    if (amps > 0 && device.flat(shape.net) == net && shape.layer == tech.metal(2))
      add({shape.layer, shape.box});
  }
  const auto length = [](const FedStrap& strap) {
    return strap.patch.box[strap.patch.box.long_axis()].size().um();
  };
  double total = 0;
  for (const FedStrap& strap : straps) total += length(strap);
  for (FedStrap& strap : straps) strap.amps = amps * length(strap) / total;
  return straps;
}

/// Where the template has the net's rail or pin.
Side side_for(const Cell& top, const Patch& patch) {
  const Box pin = pin_box(top, patch);
  return std::ranges::min(all_sides, {},
                          [&](Side side) { return abs(top.box.edge(side) - pin[axis_of(side)].centre()); });
}

MeshGoal goal_for(NetId net, const FlatLayout& flat, const Assembly& assembly, const Technology& tech,
                  bool has_fixed_pin) {
  const NetIntent& intent = assembly.modules.back()->intent(net);
  const SupplyLoads loads = loads_on(net, intent.whole_amps(), flat, assembly);
  MeshGoal goal{.net = net, .amps = loads.is_estimated ? 0 : loads.total(), .ohms = usual_ohms};
  if (intent.max_drop_volts && loads.total() > 0)
    goal.ohms = std::min(goal.ohms, *intent.max_drop_volts / loads.total());
  const Patch& pin = std::ranges::find(flat.top().connectors, net, &Connector::net)->patches.front();
  if (has_fixed_pin) {
    goal.straps.push_back({pin, goal.amps});
  } else {
    goal.side = side_for(flat.top(), pin);
  }
  std::vector<FedStrap> straps;
  for (const OccurrenceId id : flat.occurrences.ids()) {
    if (flat.occurrences[id].cell->is_module) continue;
    const double amps = !loads.is_estimated && loads.amps.contains(id) ? std::abs(loads.amps.at(id)) : 0;
    std::ranges::copy(straps_of(flat.occurrences[id], tech, net, amps), std::back_inserter(straps));
  }
  // Beside a power transistor, a small load stays on its own wire. Fed twice, that wire would short part of
  // the mesh, and carry more than it may.
  constexpr double least_share = 0.005;
  if (std::ranges::any_of(straps, [&](const FedStrap& strap) { return strap.is_heavy(tech); })) {
    std::erase_if(straps, [&](const FedStrap& strap) {
      return !strap.is_heavy(tech) && strap.amps < least_share * goal.amps;
    });
  }
  std::ranges::copy(straps, std::back_inserter(goal.straps));
  return goal;
}

/// Far from the middle, a mirrored mesh would leave one side out.
std::optional<Length> central_axis(const Cell& top) {
  constexpr int least_widths_per_offset = 10;
  const bool is_central =
      top.axis && least_widths_per_offset * abs(*top.axis - top.box.x.centre()) < top.box.width();
  return is_central ? top.axis : std::nullopt;
}

/// A balanced pair has one half's straps at its top and the other's at its bottom, so even a mirrored mesh
/// would load them unequally anywhere between its ends.
std::vector<KeepOut> over_balanced_pairs(const FlatLayout& flat) {
  std::vector<KeepOut> keep_outs;
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const KeepOut& own : occurrence.cell->keep_outs) {
      if (own.kind == KeepOut::Kind::no_vias)
        keep_outs.push_back({occurrence.transform(Box{own.box.x, occurrence.cell->box.y})});
    }
  }
  return keep_outs;
}

}  // namespace

void add_supply_meshes(Assembly& assembly, const Technology& tech,
                       const std::optional<FixedOutline>& outline) {
  if (assembly.modules.back() == nullptr) return;
  const Module& module = *assembly.modules.back();
  if (std::ranges::none_of(module.intents, &NetIntent::has_mesh)) return;
  Cell& top = assembly.layout.cells.back();
  const FlatLayout flat = flatten(assembly.layout);
  const std::optional<Length> axis = central_axis(top);
  std::vector<MeshGoal> goals;
  for (const NetId net : module.intents.ids()) {
    if (!module.intent(net).has_mesh) continue;
    const bool has_fixed_pin =
        outline && std::ranges::any_of(outline->pins, [&](const FixedOutline::Pin& pin) {
          return module.circuit.find_net(pin.port) == net;
        });
    goals.push_back(goal_for(net, flat, assembly, tech, has_fixed_pin));
  }
  ByNet<bool> delicate(flat.nets.size());
  each_intent(flat, assembly, [&](NetId net, const NetIntent& intent) {
    if (intent.net_class == NetClass::sensitive) delicate[net] = true;
  });

  const std::vector<KeepOut> own_keep_outs = top.keep_outs;
  std::ranges::copy(over_balanced_pairs(flat), std::back_inserter(top.keep_outs));

  // Whatever lies outside a fixed outline may come right up to it, but a pin that is free must reach the
  // edge.
  const bool has_free_pins =
      std::ranges::any_of(goals, [](const MeshGoal& goal) { return goal.side.has_value(); });
  const Length margin = !has_free_pins ? tech[tech.metals.back()].clearance(largest_length) : 0;
  Raster raster(flat, tech, top.box.grown(-margin), axis, delicate);
  const std::vector<TrunkRuns> trunks = route_trunks(raster, tech, goals);
  const auto [shape_count, via_count] = std::pair(std::ssize(top.shapes), std::ssize(top.vias));
  for (const TrunkRuns& runs : trunks) runs.draw(raster, tech, top);
  const std::set<NetId> joined =
      add_risers(flat, tech, goals, {top.shapes.begin() + shape_count, top.shapes.end()}, axis, top);

  top.keep_outs = own_keep_outs;
  const auto is_loose = [&](const auto& piece) { return !joined.contains(piece.net); };
  top.shapes.erase(std::remove_if(top.shapes.begin() + shape_count, top.shapes.end(), is_loose),
                   top.shapes.end());
  top.vias.erase(std::remove_if(top.vias.begin() + via_count, top.vias.end(), is_loose), top.vias.end());
  for (const MeshGoal& goal : goals) {
    if (joined.contains(goal.net)) continue;
    assembly.warnings.push_back(
        {Code::no_mesh, module.intent(goal.net).where,
         fmt::format("there is no room on {} for a mesh of '{}', so it has only its routed wires",
                     tech[tech.metals.back()].name, top.nets[goal.net])});
  }
  for (const TrunkRuns& runs : trunks) {
    const std::optional<Patch> pin = runs.pin(raster);
    for (Connector& connector : top.connectors) {
      if (pin && connector.net == runs.net && joined.contains(runs.net)) connector.patches = {*pin};
    }
  }
}

std::vector<SupplyLoads> loads_to_solve(const FlatLayout& flat, const Assembly& assembly) {
  std::map<NetId, double> totals;
  each_intent(flat, assembly, [&](NetId net, const NetIntent& intent) {
    if (intent.has_mesh || intent.max_drop_volts) totals[net] = 0;
  });
  if (totals.empty()) return {};
  each_intent(flat, assembly, [&](NetId net, const NetIntent& intent) {
    if (totals.contains(net)) totals[net] = std::max(totals[net], intent.whole_amps());
  });
  std::vector<SupplyLoads> loads;
  loads.reserve(totals.size());
  for (const auto& [net, amps] : totals) loads.push_back(loads_on(net, amps, flat, assembly));
  return loads;
}

}  // namespace cairo
