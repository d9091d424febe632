#include "interpreter/route/assemble.hpp"

#include <algorithm>
#include <set>

#include "core/layout/move.hpp"
#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "interpreter/route/bridges.hpp"
#include "interpreter/route/describe_problem.hpp"
#include "interpreter/route/finish_cell.hpp"
#include "interpreter/route/outline_fitter.hpp"
#include "interpreter/route/rails.hpp"
#include "interpreter/route/shields.hpp"
#include "interpreter/route/template_wires.hpp"

namespace cairo {
namespace {

constexpr int most_attempts = 10;
constexpr int most_antenna_retries = 3;

ShapeGoal like(const Point& size) { return {ShapeGoal::Kind::aspect, size.x.um() / size.y.um()}; }

class Assembler {
 public:
  Assembler(const Technology& tech, Floorplan::Cache& plans) : tech_(tech), plans_(plans) {}

  Assembly assemble(const Floorplan& top, const Point& size, const ShapeGoal& goal) {
    // The top cell keeps its name whatever else is called.
    names_.insert(lower_case(top.module().circuit.name));
    units_ = units_common_to(top.module());
    build_module(top, size, goal);
    cells().back().name = top.module().circuit.name;
    result_.warnings = log_.entries();
    return std::move(result_);
  }

 private:
  std::vector<Cell>& cells() { return result_.layout.cells; }

  size_t add_cell(Cell cell, const std::string& name, const Module* module) {
    cell.name = plain_name(name);
    for (int copy = 2; !names_.insert(lower_case(cell.name)).second; ++copy)
      cell.name = fmt::format("{}_{}", plain_name(name), copy);
    cells().push_back(std::move(cell));
    result_.modules.push_back(module);
    return cells().size() - 1;
  }

  size_t cell_for(const Module& parent, const Device& device, size_t shape) {
    const std::pair<const void*, size_t> key{
        device.module ? static_cast<const void*>(device.module.get()) : device.generator.get(), shape};
    if (const auto known = built_.find(key); known != built_.end()) return known->second;
    if (!device.module) {
      Cell cell = device.generator->draw(shape);
      const std::vector<const Cell*> parts = device.generator->parts();
      for (Instance& instance : cell.instances) {
        const Cell* part = parts[instance.cell];
        if (!built_.contains({part, 0})) built_[{part, 0}] = add_cell(*part, part->name, nullptr);
        instance.cell = built_[{part, 0}];
      }
      return built_[key] = add_cell(std::move(cell), parent.circuit.name + "_" + device.name, nullptr);
    }
    const Floorplan& plan = Floorplan::of(*device.module, tech_, plans_);
    const size_t index = build_module(plan, plan.curve()[shape], like(plan.curve()[shape]));
    return built_[key] = index;
  }

  size_t build_module(const Floorplan& plan, const Point& size, const ShapeGoal& goal) {
    const Module& module = plan.module();
    const std::vector<size_t> shapes = plan.choose(size, goal, units_);
    std::vector<size_t> device_cells;
    std::vector<Box> boxes;
    for (size_t i = 0; i < module.devices.size(); ++i) {
      device_cells.push_back(cell_for(module, module.devices[i], shapes[i]));
      boxes.push_back(cells()[device_cells.back()].box);
    }

    std::vector<Point> room = plan.room();
    for (int attempt = 0, antenna_retries = 0;; ++attempt) {
      const Placement placement = place(plan, tech_, boxes, room);
      const size_t cell_count = cells().size();
      PlacedModule placed{tech_, plan, placement, cells(), placed_cell(plan, placement, device_cells)};
      const std::vector<Trouble> troubles = wire(placed, room, attempt, antenna_retries);
      if (troubles.empty()) return add_cell(std::move(placed.cell), module.circuit.name, &module);
      if (attempt + 1 == most_attempts) give_up(module, troubles);
      widen(module, placement, troubles, attempt, room);
      for (; cells().size() > cell_count; cells().pop_back(), result_.modules.pop_back())
        names_.erase(lower_case(cells().back().name));
    }
  }

  Cell placed_cell(const Floorplan& plan, const Placement& placement,
                   const std::vector<size_t>& device_cells) {
    const Module& module = plan.module();
    const Circuit& circuit = module.circuit;
    Cell cell{.is_module = true,
              .box = placement.abutments[module.root],
              .nets = circuit.nets,
              .port_count = circuit.port_count,
              .global_count = circuit.port_count - circuit.declared_port_count,
              .shapes = placement.wells,
              .where = module.where};
    for (size_t i = 0; i < module.devices.size(); ++i) {
      const Device& device = module.devices[i];
      cell.instances.push_back(
          {device.name, device_cells[i], placement.transforms[i], device.nets, device.where});
    }
    for (NodeId id = 0; id < module.nodes.size(); ++id) {
      const std::optional<GuardRing>& ring = plan.spacing()[id].ring;
      if (!ring) continue;
      const Node& node = module.nodes[id];
      const size_t index =
          add_cell(ring->draw(placement.boxes[id].grown(-ring->margin()), circuit.net_name(node.ring)),
                   circuit.name + "_ring", nullptr);
      cell.instances.push_back({cells()[index].name, index, {}, {node.ring}, node.where});
    }
    add_tubs(plan, placement, cell);
    return cell;
  }

  void add_tubs(const Floorplan& plan, const Placement& placement, Cell& cell) {
    const Module& module = plan.module();
    if (std::ranges::none_of(module.nodes, [](const Node& node) { return node.tub.has_value(); })) return;
    std::vector<Box> n_wells;
    for (const Occurrence& occurrence : flatten(cells(), cell).occurrences) {
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        if (shape.layer == tech_.well) n_wells.push_back(shape.box);
      });
    }
    for (NodeId id = 0; id < module.nodes.size(); ++id) {
      const std::optional<IsolatedWell>& well = plan.spacing()[id].tub;
      if (!well) continue;
      const Node& node = module.nodes[id];
      std::vector<NetId> nets{node.tub->ground};
      if (node.tub->supply != no_net) nets.push_back(node.tub->supply);
      std::vector<std::string> names{"ground", "supply"};
      names.resize(nets.size());
      const size_t index = add_cell(well->draw(placement.boxes[id].grown(-well->margin()), n_wells, names),
                                    module.circuit.name + "_well", nullptr);
      cell.instances.push_back({cells()[index].name, index, {}, nets, node.where});
    }
  }

  /// Completes the cell, or says where its nets do not fit.
  std::vector<Trouble> wire(PlacedModule& placed, const std::vector<Point>& room, int attempt,
                            int& antenna_retries) {
    const Module& module = placed.module();
    DiagnosticLog log;
    placed.cell.keep_outs = stated_keep_outs(placed);
    const FlatLayout flat = flatten(cells(), placed.cell);
    std::vector<KeepOut> keep_outs = gather_keep_outs(flat);
    draw_template_wires(placed, flat, keep_outs, log);

    std::vector<Wire> rails = place_rails(placed, flat, keep_outs);
    RoutingProblem problem = describe_problem(placed, flat, rails);
    problem.keep_outs = std::move(keep_outs);
    for (const Point& space : room) problem.channel = max(problem.channel, 2 * max(space.x, space.y));
    for (const Side side : all_sides)
      problem.outer_tracks[side] =
          std::ranges::count(module.rails, side, &RailPlan::side) > 0 ? 0 : 4 + 2 * attempt;
    problem.mirror_undeclared = attempt < most_attempts / 3;
    // Wider gaps between devices do nothing for pins that crowd each other inside one.
    problem.has_fine_tracks = attempt >= most_attempts / 2;
    Routing routing = route_nets(problem, tech_);
    if (!routing.troubles.empty()) return with_images(std::move(routing.troubles), problem.axis);

    add_shields(placed, problem, routing, log);
    std::vector<Trouble> antennas = add_antenna_bridges(module, tech_, flat, problem, routing);
    // These are estimates, so after a few tries the check on the masks decides.
    if (!antennas.empty() && antenna_retries++ < most_antenna_retries && attempt + 1 < most_attempts)
      return with_images(std::move(antennas), problem.axis);
    finish_cell(placed, problem, routing, std::move(rails));
    for (const NetId net : routing.not_mirrored) {
      log.add(
          {Code::not_mirrored, module.intent(net).symmetry_where,
           fmt::format("some terminals or pins of '{}' and '{}' are not mirror images, so the wires to those "
                       "are not either",
                       module.circuit.net_name(net), module.circuit.net_name(module.intent(net).mirror))});
    }
    for (const Diagnostic& warning : log.entries()) log_.add(warning);
    return {};
  }

  static std::vector<Trouble> with_images(std::vector<Trouble> troubles, std::optional<Length> axis) {
    for (size_t i = 0, count = troubles.size(); axis && i < count; ++i)
      troubles.push_back({troubles[i].net, reflected(troubles[i].where, *axis), troubles[i].crowded});
    return troubles;
  }

  /// Gives the devices nearest to each trouble more room: first across the crowded wires, later all round.
  void widen(const Module& module, const Placement& placement, const std::vector<Trouble>& troubles,
             int attempt, std::vector<Point>& room) const {
    const Length pitch = routing_pitch(tech_);
    Length widest;
    for (const Trouble& trouble : troubles)
      widest = max(widest, module.intent(trouble.net).width,
                   width_for_current(tech_, tech_.metal(3), module.intent(trouble.net).amps));
    const Length step = tech_.even((attempt / 2 + 1) * max(pitch, widest) / 2);
    std::vector<Point> wider = room;
    for (const Trouble& trouble : troubles) {
      const auto distance = [&](const Device& device) {
        return placement.abutments[device.node].manhattan_distance(trouble.where);
      };
      const Length nearest = distance(*std::ranges::min_element(module.devices, {}, distance));
      for (size_t i = 0; i < module.devices.size(); ++i) {
        for (const Axis axis : {Axis::x, Axis::y}) {
          if (distance(module.devices[i]) <= nearest + pitch &&
              (attempt > 0 || axis == trouble.crowded.value_or(axis)))
            wider[i][axis] = room[i][axis] + step;
        }
      }
    }
    room = std::move(wider);
    for (int pass = 0; pass < 2; ++pass) {
      for (size_t i = 0; i < module.devices.size(); ++i) {
        Point& leader = room[module.devices[i].twin.value_or(i)];
        room[i] = leader = {max(room[i].x, leader.x), max(room[i].y, leader.y)};
      }
    }
  }

  [[noreturn]] static void give_up(const Module& module, const std::vector<Trouble>& troubles) {
    std::set<std::string> nets;
    for (const Trouble& trouble : troubles) nets.insert(module.circuit.net_name(trouble.net));
    fail(Code::unroutable, module.where, "cannot route {} in '{}', even with wider gaps",
         joined({nets.begin(), nets.end()}), module.circuit.name);
  }

  const Technology& tech_;
  Floorplan::Cache& plans_;
  Assembly result_;
  DiagnosticLog log_;
  std::map<std::pair<const void*, size_t>, size_t> built_;
  std::set<std::string> names_;
  ChosenUnits units_;
};

Assembly assemble_to_goal(const Floorplan& plan, const Technology& tech, Floorplan::Cache& plans,
                          const ShapeGoal& goal) {
  const Module& top = plan.module();
  const bool is_limit = goal.kind == ShapeGoal::Kind::height || goal.kind == ShapeGoal::Kind::width;
  const Axis limited = goal.kind == ShapeGoal::Kind::height ? Axis::y : Axis::x;
  const Point smallest = limited == Axis::y ? plan.curve().back() : plan.curve().front();

  // Wires round the edge come on top of the planned size, so a limit is tightened until the finished cell
  // meets it.
  for (ShapeGoal aim{goal.kind, goal.aspect, goal.limit, 2 * routing_pitch(tech)};;) {
    const Point size = best_size(plan.curve(), aim);
    Assembly assembly = Assembler(tech, plans).assemble(plan, size, aim);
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

[[noreturn]] void reject_size(const Module& top, const Point& size, const Box& room) {
  fail_with_hint(
      Code::does_not_fit, top.where,
      fmt::format(
          "'{}' needs {:g} x {:g} um, but the outline leaves {:g} x {:g} um clear of its pins and edges",
          top.circuit.name, size.x.um(), size.y.um(), max(0, room.width()).um(), max(0, room.height()).um()),
      "'cairo shapes' lists the sizes that it can take");
}

/// The least area that fits the room.
Assembly assemble_within(const Floorplan& plan, const Technology& tech, Floorplan::Cache& plans,
                         const Box& room) {
  Staircase sizes = plan.curve();
  Point wires;
  while (true) {
    const auto demand = [&](const Point& size) {
      const double overflow = std::max((size.x + wires.x).um() / max(1, room.width()).um(),
                                       (size.y + wires.y).um() / max(1, room.height()).um());
      return std::pair(std::max(1.0, overflow), size.x.um() * size.y.um());
    };
    const auto best = std::ranges::min_element(sizes, {}, demand);
    Assembly assembly = Assembler(tech, plans).assemble(plan, *best, like(*best));
    const Box& box = assembly.layout.top().box;
    if (box.width() <= room.width() && box.height() <= room.height()) return assembly;
    if (demand(*best).first > 1 || sizes.size() == 1)
      reject_size(plan.module(), {box.width(), box.height()}, room);
    wires = {box.width() - best->x, box.height() - best->y};
    sizes.erase(best);
  }
}

/// Ports on one net share its pin, but for those that an outline gave a place of their own.
void name_tied_ports(Cell& top, const Circuit& circuit) {
  top.tied_ports = circuit.tied_ports;
  for (const TiedPort& port : circuit.tied_ports) {
    for (const std::string& name : {std::string(), port.name}) {
      const auto is_its_pin = [&](const Connector& c) { return c.net == port.net && c.tied_port == name; };
      if (std::ranges::any_of(top.connectors, is_its_pin)) continue;
      Connector pin = *std::ranges::find(top.connectors, port.net, &Connector::net);
      pin.tied_port = name;
      top.connectors.push_back(std::move(pin));
    }
  }
}

}  // namespace

Assembly assemble(const Module& top, const Technology& tech, const ShapeGoal& goal,
                  const std::optional<FixedOutline>& outline) {
  Floorplan::Cache plans;
  const Floorplan& plan = Floorplan::of(top, tech, plans);
  if (!outline) {
    Assembly assembly = assemble_to_goal(plan, tech, plans, goal);
    move_to(assembly.layout.cells.back(), {0, 0});
    name_tied_ports(assembly.layout.cells.back(), top.circuit);
    return assembly;
  }
  const OutlineFitter fitter(top, tech, *outline);
  const Box room = fitter.room();
  Assembly assembly = goal.kind == ShapeGoal::Kind::area ? assemble_within(plan, tech, plans, room)
                                                         : assemble_to_goal(plan, tech, plans, goal);
  const Box box = assembly.layout.top().box;
  if (box.width() > room.width() || box.height() > room.height())
    reject_size(top, {box.width(), box.height()}, room);
  fitter.fit(assembly.layout, assembly.warnings);
  name_tied_ports(assembly.layout.cells.back(), top.circuit);
  return assembly;
}

}  // namespace cairo
