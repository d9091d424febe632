#include "interpreter/power/supply_mesh.hpp"

#include <algorithm>

#include "core/layout/pins.hpp"
#include "interpreter/power/bypasses.hpp"
#include "interpreter/power/loads.hpp"
#include "interpreter/power/pin_stub.hpp"
#include "interpreter/power/risers.hpp"
#include "interpreter/power/trunk_plans.hpp"

namespace cairo {
namespace {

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
  MeshGoal goal{.net = net,
                .amps = loads.is_estimated ? 0 : loads.total(),
                .ohms = usual_ohms,
                .loads = loads,
                .max_drop_volts = intent.max_drop_volts};
  if (intent.max_drop_volts && loads.total() > 0)
    goal.ohms = std::min(goal.ohms, *intent.max_drop_volts / loads.total());
  const Patch& pin = std::ranges::find(flat.top().connectors, net, &Connector::net)->patches.front();
  if (has_fixed_pin) {
    goal.straps.push_back({pin, goal.amps});
  } else {
    goal.side = side_for(flat.top(), pin);
  }
  std::vector<FedStrap> straps;
  double largest_amps = 0;
  for (const OccurrenceId id : flat.occurrences.ids()) {
    if (flat.occurrences[id].cell->is_module) continue;
    const double amps = !loads.is_estimated && loads.amps.contains(id) ? std::abs(loads.amps.at(id)) : 0;
    largest_amps = std::max(largest_amps, amps);
    std::ranges::copy(straps_of(flat.occurrences[id], tech, net, amps), std::back_inserter(straps));
  }
  // Beside a power transistor, a small load stays on its own wire. Fed twice, that wire would short part of
  // the mesh, and carry more than it may.
  constexpr double least_share = 0.005;
  constexpr double power_share = 0.95;
  constexpr double least_power_amps = 1e-3;
  goal.feeds_a_power_device =
      largest_amps >= std::max(least_power_amps, power_share * goal.amps) ||
      std::ranges::any_of(straps, [&](const FedStrap& strap) { return strap.is_heavy(tech); });
  if (goal.feeds_a_power_device) {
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

/// Lays the meshes of one top cell, on one plan of trunks after another until one meets the goals.
class Mesher {
 public:
  /// `flat` is of `top`, and sees each change to it.
  Mesher(const FlatLayout& flat, const Technology& tech, ByNet<bool> delicate, Cell& top)
      : flat_(flat),
        tech_(tech),
        top_(top),
        bare_(top_),
        axis_(central_axis(top_)),
        delicate_(std::move(delicate)) {}

  /// Returns the nets for which there is no room.
  std::vector<NetId> run(std::vector<MeshGoal> goals) {
    std::vector<NetId> left_out;
    while (!goals.empty()) {
      const Trial best = strong_enough(goals);
      top_ = best.loose.empty() ? best.cell : bare_;
      if (best.loose.empty()) break;
      // Those keep their routed pins, which the others must then go round.
      left_out.insert(left_out.end(), best.loose.begin(), best.loose.end());
      std::erase_if(goals,
                    [&](const MeshGoal& goal) { return std::ranges::count(best.loose, goal.net) > 0; });
    }
    return left_out;
  }

 private:
  struct Trial {
    Cell cell;
    std::vector<NetId> loose;  ///< Their trunks are joined to nothing.
    Shortfall shortfall;

    auto rank() const { return std::tuple(loose.size(), shortfall.overload, shortfall.excess); }
  };

  /// Currents do not part as evenly as a mesh is sized for. One that is overloaded is sized for more, and its
  /// neighbours give up some of their margin.
  Trial strong_enough(std::vector<MeshGoal> goals) {
    constexpr int most_retries = 3;
    constexpr double step = 1.4;
    Trial best = best_trial(goals);
    std::set<NetId> overloaded = best.shortfall.overloaded;
    for (int retry = 0; retry < most_retries && !overloaded.empty(); ++retry) {
      for (MeshGoal& goal : goals) {
        const bool grows = overloaded.contains(goal.net);
        goal.amps *= grows ? step : 1 / std::sqrt(step);
        for (FedStrap& strap : goal.straps) strap.amps *= grows ? step : 1;
      }
      Trial next = best_trial(goals);
      overloaded = next.shortfall.overloaded;
      if (next.rank() < best.rank()) best = std::move(next);
    }
    return best;
  }

  Trial best_trial(const std::vector<MeshGoal>& goals) {
    top_ = bare_;
    for (const MeshGoal& goal : goals) {
      if (goal.side) remove_pin_stub(flat_, tech_, goal.net, top_);
    }
    std::ranges::copy(over_balanced_pairs(flat_), std::back_inserter(top_.keep_outs));
    const Cell ready = top_;

    // Whatever lies outside a fixed outline may come right up to it, but a pin that is free must reach the
    // edge.
    const bool has_free_pins =
        std::ranges::any_of(goals, [](const MeshGoal& goal) { return goal.side.has_value(); });
    const Length margin = !has_free_pins ? tech_[tech_.metals.back()].clearance(largest_length) : 0;
    const Raster raster(flat_, tech_, top_.box.grown(-margin), axis_, delicate_);
    std::optional<Trial> best;
    for (TrunkPlan& plan : plan_trunks(raster, tech_, goals)) {
      top_ = ready;
      Trial trial = try_plan(goals, plan);
      if (!best || trial.rank() < best->rank()) best = std::move(trial);
      if (best->rank() == Trial().rank()) break;
    }
    return std::move(best).value_or(Trial());
  }

  Trial try_plan(const std::vector<MeshGoal>& goals, TrunkPlan& plan) {
    auto& [raster, trunks] = plan;
    const auto shape_count = std::ssize(top_.shapes);
    for (const TrunkRuns& runs : trunks) runs.draw(raster, tech_, top_);
    const std::set<NetId> joined =
        add_risers(flat_, tech_, goals, {top_.shapes.begin() + shape_count, top_.shapes.end()}, axis_, top_);

    Trial trial;
    for (const MeshGoal& goal : goals) {
      if (!joined.contains(goal.net)) trial.loose.push_back(goal.net);
    }
    if (!trial.loose.empty()) return trial;
    for (const TrunkRuns& runs : trunks) {
      const std::optional<Patch> pin = runs.pin(raster);
      for (Connector& connector : top_.connectors) {
        if (pin && connector.net == runs.net) connector.patches = {*pin};
      }
    }
    trial.shortfall = add_bypasses(flat_, tech_, goals, axis_, top_);
    top_.keep_outs = bare_.keep_outs;
    trial.cell = top_;
    return trial;
  }

  const FlatLayout& flat_;
  const Technology& tech_;
  Cell& top_;
  Cell bare_;
  std::optional<Length> axis_;
  ByNet<bool> delicate_;
};

}  // namespace

void add_supply_meshes(Assembly& assembly, const Technology& tech,
                       const std::optional<FixedOutline>& outline) {
  if (assembly.modules.back() == nullptr) return;
  const Module& module = *assembly.modules.back();
  if (std::ranges::none_of(module.intents, &NetIntent::has_mesh)) return;
  const FlatLayout flat = flatten(assembly.layout);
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

  Mesher mesher(flat, tech, std::move(delicate), assembly.layout.cells.back());
  for (const NetId net : mesher.run(std::move(goals))) {
    assembly.warnings.push_back(
        {Code::no_mesh, module.intent(net).where,
         fmt::format("there is no room on {} for a mesh of '{}', so it has only its routed wires",
                     tech[tech.metals.back()].name, flat.top().nets[net])});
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
