// The path of the data, as docs/architecture.md draws it. The method is that of CAIRO (Dessouky 2001), but
// wires that a template leaves out are routed automatically, which is why there is a loop.
#include "interpreter/interpret.hpp"

#include "core/layout/move.hpp"
#include "interpreter/extract/lateral.hpp"
#include "interpreter/finish/balance.hpp"
#include "interpreter/finish/fill.hpp"
#include "interpreter/finish/slots.hpp"
#include "interpreter/floorplan/choose_size.hpp"
#include "interpreter/power/supply_mesh.hpp"
#include "interpreter/protections.hpp"
#include "interpreter/route/outline_fitter.hpp"
#include "interpreter/route/route_module.hpp"
#include "interpreter/route/second_cuts.hpp"
#include "interpreter/route/tile_fitter.hpp"

namespace cairo {
namespace {

/// Shapes are chosen from the top down, and modules are placed and routed from the bottom up.
struct Hierarchy {
  const Technology& tech;
  Floorplan::Cache& plans;
  ChosenUnits units;
  AssemblyBuilder builder;
  DiagnosticLog warnings;

  CellId lay_out_module(const Floorplan& plan, const Point& size, const ShapeGoal& goal) {
    const Module& module = plan.module();
    const ByInstance<size_t> shapes = plan.choose(size, goal, units);
    ByInstance<CellId> device_cells;
    ByInstance<Box> boxes;
    for (const InstanceId i : module.devices.ids()) {
      device_cells.push_back(lay_out_device(module, module.devices[i], shapes[i]));
      boxes.push_back(builder.cells()[device_cells.back()].box);
    }

    // The one loop: when routing runs out of room, the gaps at fault are widened and the module is placed
    // again.
    ModuleRouter router(tech, module, plan.room());
    for (const size_t cell_count = builder.cells().size();; builder.truncate(cell_count)) {
      const Placement placement = place(plan, tech, boxes, router.gaps());
      PlacedModule placed{tech, plan, placement, builder.cells(),
                          builder.placed_cell(plan, placement, device_cells)};
      const std::vector<RoutingFailure> failures = router.route(placed, warnings);
      if (failures.empty()) return builder.add_module(std::move(placed.cell), module);
      router.widen_gaps(placement, failures);
    }
  }

  CellId lay_out_device(const Module& parent, const Device& device, size_t shape) {
    if (const std::optional<CellId> known = builder.find(device, shape)) return *known;
    const Floorplan* plan = device.module ? &Floorplan::of(*device.module, tech, plans) : nullptr;
    const CellId cell = plan != nullptr
                            ? lay_out_module(*plan, plan->curve()[shape], aspect_of(plan->curve()[shape]))
                            : builder.add_device(parent, device, shape);
    builder.remember(device, shape, cell);
    return cell;
  }
};

}  // namespace

Assembly place_and_route(const Module& top, const Technology& tech, const ShapeGoal& goal,
                         const Confines& site) {
  Floorplan::Cache plans;
  const Floorplan& plan = Floorplan::of(top, tech, plans);
  const ChosenUnits units = units_common_to(top);
  const auto lay_out_at = [&](const Point& size, const ShapeGoal& aim) {
    Hierarchy hierarchy{tech, plans, units, AssemblyBuilder(tech, top)};
    hierarchy.lay_out_module(plan, size, aim);
    return std::move(hierarchy.builder).finish(hierarchy.warnings.entries());
  };

  Assembly assembly;
  if (site.tile) {
    const TileFitter fitter(top, tech, *site.tile);
    assembly = meet_goal_within(fitter.room(), plan, tech, goal, lay_out_at);
    fitter.fit(assembly);
    return assembly;
  }
  if (site.outline) {
    const OutlineFitter fitter(top, tech, *site.outline);
    assembly = meet_goal_within(fitter.room(), plan, tech, goal, lay_out_at);
    fitter.fit(assembly.layout, assembly.warnings);
  } else {
    assembly = meet_goal(plan, tech, goal, lay_out_at);
    move_to(assembly.layout.cells.back(), {0, 0});
  }
  name_tied_ports(assembly.layout.cells.back(), top.circuit);
  return assembly;
}

namespace {

Interpretation run_stages(const Program& program, const Inputs& inputs, const ShapeGoal& goal,
                          const Confines& site, bool fills) {
  Interpretation result;
  result.evaluation = evaluate(program, inputs);
  const Module& top = *result.evaluation.top;
  result.assembly = place_and_route(top, *inputs.tech, goal, site);
  add_second_cuts(result.assembly.layout, *inputs.tech);
  add_supply_meshes(result.assembly, *inputs.tech, site.outline);
  add_slots(result.assembly.layout, *inputs.tech);
  if (fills) add_fill(result.assembly, *inputs.tech, LateralModel::reach);
  result.flat = flatten(result.assembly.layout);
  result.parasitics = extract(result.flat, *inputs.tech, result.assembly.substrate);
  balance_mirrored_nets(result.assembly, result.flat, *inputs.tech, result.parasitics);
  result.supplies = solve_supplies(result.flat, *inputs.tech, loads_to_solve(result.flat, result.assembly));
  return result;
}

}  // namespace

Interpretation interpret(const Program& program, const Inputs& inputs, const ShapeGoal& goal,
                         const Confines& site, bool fills) {
  Interpretation plain = run_stages(program, inputs, goal, site, fills);
  std::vector<ExposedGate> exposed = find_exposed_gates(plain.flat, *inputs.tech);
  if (exposed.empty()) return plain;

  // Only the finished layout shows which gates no bridge has saved. They get diodes, and it is made again.
  constexpr int most_rounds = 3;
  Inputs amended = inputs;
  Interpretation next;
  for (int round = 0; round < most_rounds; ++round) {
    if (!add_protections(round == 0 ? plain : next, exposed, amended.protections) ||
        !DiagnosticLog().attempt([&] { next = run_stages(program, amended, goal, site, fills); }))
      break;
    exposed = find_exposed_gates(next.flat, *inputs.tech);
    if (exposed.empty()) return next;
  }
  // The check on the masks then reports the antenna, in the layout that the template asked for.
  return plain;
}

}  // namespace cairo
