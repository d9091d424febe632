#include "interpreter/route/outline_fitter.hpp"

#include <algorithm>

#include "core/layout/move.hpp"
#include "core/layout/pins.hpp"
#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "interpreter/route/bridges.hpp"
#include "interpreter/route/describe_problem.hpp"
#include "interpreter/route/finish_cell.hpp"
#include "interpreter/route/shields.hpp"

namespace cairo {
namespace {

constexpr int margin_tracks = 3;

/// The largest box that is left of `room` on one side of `obstacle`.
Box clear_of(const Box& room, const Box& obstacle) {
  if (!room.overlaps(obstacle)) return room;
  Box best = Box::at(room.centre());
  for (const Side side : all_sides) {
    Box part = room;
    part.edge(side) = obstacle.edge(opposite(side));
    if (part.has_area() && part.area() > best.area()) best = part;
  }
  return best;
}

}  // namespace

OutlineFitter::OutlineFitter(const Module& module, const Technology& tech, const FixedOutline& outline)
    : module_(module), tech_(tech), outline_(outline.box) {
  const Circuit& circuit = module.circuit;
  const std::vector<std::string> ports(circuit.nets.begin(),
                                       circuit.nets.begin() + static_cast<ptrdiff_t>(circuit.port_count));
  DiagnosticLog log;
  for (const FixedOutline::Pin& pin : outline.pins) {
    const NetId port = circuit.find_net(pin.port);
    const auto tied = std::ranges::find_if(
        circuit.tied_ports, [&](const TiedPort& t) { return equal_ignoring_case(t.name, pin.port); });
    if (tied == circuit.tied_ports.end() &&
        std::ranges::find(ports, lower_case(pin.port), lower_case) == ports.end()) {
      const std::optional<std::string> meant = nearest_word(pin.port, ports);
      log.add({Code::bad_outline, pin.where,
               fmt::format("the outline has a pin '{}', but '{}' has no such port", pin.port, circuit.name),
               (meant ? fmt::format("did you mean '{}'? If not, ", *meant) : "") +
                   "add it to the .subckt line, even if nothing uses it"});
      continue;
    }
    pins_.push_back({pin.layer, pin.box, port});
    tied_ports_.push_back(tied == circuit.tied_ports.end() ? "" : tied->name);
  }
  log.throw_if_errors();

  // Leads run round the cell on all sides and on several layers, so a track serves several.
  constexpr int leads_per_track = 4;
  const auto leads = std::ranges::count_if(pins_, [&](const Shape& pin) { return is_used(pin.net); });
  const Length margin = (margin_tracks + leads / leads_per_track) * routing_pitch(tech);
  room_ = outline_.grown(-margin);
  for (const Shape& pin : pins_)
    room_ = clear_of(room_, pin.box.grown(margin + tech[pin.layer].clearance(pin.box.thickness())));
}

bool OutlineFitter::is_used(NetId port) const {
  return std::ranges::any_of(module_.devices,
                             [&](const Device& device) { return std::ranges::count(device.nets, port) > 0; });
}

std::vector<OutlineFitter::Pair> OutlineFitter::symmetric_ports() const {
  std::vector<Pair> pairs;
  for (const NetId port : module_.circuit.ports()) {
    const NetId image = module_.intent(port).mirror;
    if (module_.intent(port).on_left && module_.is_paired(port) && module_.circuit.is_port(image) &&
        is_used(port) && is_used(image))
      pairs.push_back({port, image});
  }
  return pairs;
}

/// Where the cell's axis must lie for the pair's pins to be each other's images in it.
std::optional<Length> OutlineFitter::axis_of_pins(const Pair& pair) const {
  const auto left = std::ranges::find(pins_, pair.left, &Shape::net);
  const auto right = std::ranges::find(pins_, pair.right, &Shape::net);
  if (left == pins_.end() && right == pins_.end()) return tech_.snap(outline_.x.centre());
  if (left == pins_.end() || right == pins_.end() || left->box.x.low > right->box.x.low) return std::nullopt;
  const Length axis = tech_.snap(left->box.hull(right->box).x.centre());
  return left->layer == right->layer && reflected(left->box, axis) == right->box ? std::optional(axis)
                                                                                 : std::nullopt;
}

/// The median of the pins' edges gives the least sum of the leads' lengths, but equal leads come before short
/// ones.
Point OutlineFitter::best_corner(const Cell& cell, const Box& room) const {
  const Box& core = cell.box;
  Point corner;
  for (const Axis axis : {Axis::x, Axis::y}) {
    std::vector<Length> edges;
    for (const Shape& pin : pins_) {
      if (is_used(pin.net)) edges.insert(edges.end(), {pin.box[axis].low, pin.box[axis].high});
    }
    std::ranges::sort(edges);
    const Length centre =
        edges.empty() ? room[axis].centre() : (edges[edges.size() / 2 - 1] + edges[edges.size() / 2]) / 2;
    const Interval allowed{room[axis].low, room[axis].high - core[axis].size()};
    corner[axis] = tech_.snap(allowed.nearest(centre - core[axis].size() / 2));
  }
  if (!cell.axis) return corner;
  std::vector<Length> places;
  for (const Pair& pair : symmetric_ports()) {
    const std::optional<Length> axis = axis_of_pins(pair);
    if (axis && room.x.contains(core.x.shifted(*axis - *cell.axis)))
      places.push_back(core.x.low + *axis - *cell.axis);
  }
  if (!places.empty())
    corner.x = std::ranges::max(places, {}, [&](Length x) { return std::ranges::count(places, x); });
  return corner;
}

/// For a port with no given place: on the outline's edge, as nearly as may be in line with the cell's own
/// pin.
Shape OutlineFitter::edge_pin(const Cell& top, const Connector& connector,
                              const std::vector<Shape>& taken) const {
  const Patch& patch = connector.patches[0];
  const Box own = pin_box(top, patch);
  const Axis along = tech_.direction(patch.layer);
  const Side side = own[along].centre() <= top.box[along].centre() ? low_side(along) : high_side(along);
  const Length width = tech_.even(max(patch.box.thickness(), standard_width(tech_, patch.layer)));
  const Length depth =
      tech_.even(max(2 * standard_width(tech_, patch.layer), tech_.least_length(patch.layer, width)));
  const Length edge = outline_.edge(side);
  const Length pitch = routing_pitch(tech_);
  for (int step = 0; step * pitch < 2 * outline_[other(along)].size(); ++step) {
    const Length at =
        tech_.snap(own[other(along)].centre()) + (step % 2 == 0 ? step / 2 : -(step + 1) / 2) * pitch;
    const Box box = Box::along(along, Interval::between(edge, is_high(side) ? edge - depth : edge + depth),
                               Interval::around(at, width));
    const auto is_in_the_way = [&](const Shape& pin) {
      return pin.layer == patch.layer &&
             pin.box.closer_than(tech_[pin.layer].clearance(max(width, pin.box.thickness())), box);
    };
    if (outline_.contains(box) && std::ranges::none_of(taken, is_in_the_way))
      return {patch.layer, box, connector.net};
  }
  fail_with_hint(Code::does_not_fit, module_.where,
                 fmt::format("the outline's edge has no room for a pin for '{}'",
                             module_.circuit.net_name(connector.net)),
                 "give its place with --pin");
}

/// A lead that is wider than its pin, for its current, gets metal round the pin to land on, if there is room.
Shape OutlineFitter::with_apron(const Shape& pin, Cell& top) const {
  const double amps = module_.intent(pin.net).amps;
  Length width;
  for (int metal = 2; amps > 0 && metal <= tech_.top_routing_metal; ++metal)
    width = max(width, width_for_current(tech_, tech_.metal(metal), amps));
  if (width <= pin.box.thickness()) return pin;
  Shape apron = pin;
  for (const Axis axis : {Axis::x, Axis::y}) {
    const Interval span = pin.box[axis].at_least(width + 2 * routing_pitch(tech_), tech_.grid);
    apron.box[axis] =
        span.shifted(max(0, outline_[axis].low - span.low) + min(0, outline_[axis].high - span.high));
  }
  const Box zone = apron.box.grown(width + tech_[pin.layer].clearance(largest_length));
  const auto is_in_the_way = [&](const Shape& other) {
    return other.net != pin.net && other.box.overlaps(zone);
  };
  if (std::ranges::any_of(pins_, is_in_the_way) || std::ranges::any_of(top.shapes, is_in_the_way) ||
      apron.box.grown(tech_[pin.layer].clearance(largest_length)).overlaps(top.box) ||
      !outline_.contains(apron.box))
    return pin;
  top.shapes.push_back(apron);
  return apron;
}

/// Where wires can reach a pin: on the pin itself, or at the end of a stack of vias to a routing layer.
Patch OutlineFitter::landing(const Shape& pin, const Point& towards, Cell& top) const {
  const LayerId layer = tech_.metal(std::clamp(tech_.metal_number(pin.layer), 2, tech_.top_routing_metal));
  if (layer == pin.layer) return {pin.layer, pin.box};
  const Axis along = tech_.direction(layer);
  const auto pad_on = [&](LayerId conductor, const Box& field) {
    return made_legal(tech_, conductor, stack_pad(tech_, pin.layer, layer, conductor, field, along), along);
  };
  Box cut = Box::at({0, 0}).grown(stack_cut_size(tech_, pin.layer, layer) / 2);
  // A wide pin holds more cuts.
  constexpr Length most_growth = 1000;
  const Box least = stack_pad(tech_, pin.layer, layer, pin.layer, cut, along);
  const Length spare = pin.box.thickness() - max(least.width(), least.height());
  cut = cut.grown(std::clamp(steps_in(spare, 2 * tech_.grid) * tech_.grid, Length(0), most_growth));
  const Box pads = pad_on(pin.layer, cut).hull(pad_on(layer, cut));
  Point at;
  for (const Axis axis : {Axis::x, Axis::y}) {
    // On a long pin, the place nearest to the cell's own.
    const Interval on_pin = pin.box[axis].at_least(pads[axis].size(), tech_.grid).grown(-pads[axis].high);
    at[axis] = tech_.snap(outline_[axis].grown(-pads[axis].high).nearest(on_pin.nearest(towards[axis])));
  }
  const Box field = cut.shifted(at);
  const Box core = top.box;
  add_via_stack(top, tech_, pin.layer, layer, field, along, pin.net);
  for (const LayerId end : {pin.layer, layer}) top.add(Shape{end, pad_on(end, field), pin.net});
  top.box = core;
  return {layer, pad_on(layer, field)};
}

RoutingProblem OutlineFitter::problem_of_leads(const FlatLayout& flat, const Box& core,
                                               ByNet<std::vector<Patches>> terminals) const {
  RoutingProblem problem{.content = outline_, .blocks = {core, room_}, .keep_outs = gather_keep_outs(flat)};
  problem.channel = static_cast<int>(flat.top().port_count + margin_tracks) * routing_pitch(tech_);
  problem.keep_outs.push_back({core, KeepOut::Kind::avoid});
  for (const Side side : all_sides) {
    Box beyond = outline_.grown(problem.channel);
    beyond.edge(opposite(side)) = outline_.edge(side);
    problem.keep_outs.push_back({beyond});
  }
  describe_metal_and_nets(module_, tech_, flat, problem);
  for (const NetId port : terminals.ids()) problem.nets[port].terminals = std::move(terminals[port]);

  for (const RailPlan& rail : module_.rails) {
    // A rail's lead is as wide as the rail, where that fits.
    NetGoal& goal = problem.nets[rail.net];
    if (goal.terminals.size() < 2) continue;
    for (Length& width : goal.widths) width = max(width, tech_.even(goal.terminals[0][0].box.thickness()));
  }
  return problem;
}

/// Mirrors the leads of each symmetric pair that allows it, and warns of the others.
Routing OutlineFitter::route_mirrored(RoutingProblem& problem, std::optional<Length> axis,
                                      Diagnostics& warnings) const {
  const std::vector<Pair> pairs = symmetric_ports();
  for (NetGoal& net : problem.nets) net.mirror = no_net;
  for (const Pair& pair : pairs) {
    problem.nets[pair.left].mirror = pair.right;
    problem.nets[pair.right].mirror = pair.left;
  }
  problem.mirror_undeclared = false;
  if (!pairs.empty()) problem.axis = axis;
  Routing routing = route_nets(problem, tech_);
  const bool is_crowded = problem.axis && !routing.failures.empty();
  if (is_crowded) {
    problem.axis.reset();
    routing = route_nets(problem, tech_);
  }
  if (!routing.failures.empty()) {
    // There are no gaps to widen here, so the leads become as thin as they may be.
    for (NetGoal& net : problem.nets) net.widths = net.least_widths;
    problem.has_fine_tracks = true;
    routing = route_nets(problem, tech_);
  }

  for (const Pair& pair : pairs) {
    const auto is_of_pair = [&](NetId net) { return net == pair.left || net == pair.right; };
    if (problem.axis && std::ranges::none_of(routing.not_mirrored, is_of_pair)) continue;
    const std::string& left = module_.circuit.net_name(pair.left);
    const std::string& right = module_.circuit.net_name(pair.right);
    const std::optional<Length> wanted = axis_of_pins(pair);
    warnings.push_back(
        {Code::not_mirrored, module_.intent(pair.left).symmetry_where,
         fmt::format("the leads of '{}' and '{}' to the outline are not mirror images", left, right),
         !wanted
             ? fmt::format("give them pins of one size and layer at one height, with '{}' on the left", left)
         : wanted != axis
             ? fmt::format("leave room for the cell to stand with its axis at x = {:g} um", wanted->um())
         : is_crowded ? "space the pins further apart"
                      : "give them pins in the template that are mirror images"});
  }
  return routing;
}

/// The shield need not be a port, so its pieces may be tied to any of its wires.
void OutlineFitter::shield_leads(const Cell& top, RoutingProblem problem, Routing& routing,
                                 Diagnostics& warnings) const {
  const auto offer = [&](const Wire& wire) {
    const int metal = tech_.metal_number(wire.layer);
    if (metal >= 2 && metal <= tech_.top_routing_metal && problem.nets.has(wire.net))
      problem.nets[wire.net].terminals.push_back({{wire.layer, wire.box()}});
  };
  std::ranges::for_each(top.wires, offer);
  for (const NetRoute& route : routing.routes) std::ranges::for_each(route.wires, offer);
  const ByNet<double> shares = add_shields(module_, tech_, {}, problem, routing);
  for (const NetId net : shares.ids()) {
    if (shares[net] < least_shielded_share)
      warnings.push_back({Code::not_shielded, module_.intent(net).where,
                          fmt::format("only {:.0f}% of the lead of '{}' could be shielded", 100 * shares[net],
                                      module_.circuit.net_name(net))});
  }
}

void OutlineFitter::route_leads(Layout& layout, const Box& core, ByNet<std::vector<Patches>> terminals,
                                Diagnostics& warnings) const {
  Cell& top = layout.cells.back();
  const FlatLayout flat = flatten(layout);
  RoutingProblem problem = problem_of_leads(flat, core, std::move(terminals));
  Routing routing = route_mirrored(problem, top.axis, warnings);
  if (!routing.failures.empty()) {
    const RoutingFailure& failure = routing.failures.back();
    fail_with_hint(Code::unroutable, module_.where,
                   fmt::format("cannot lead '{}' to its pin on the outline, near ({:g}, {:g}) um",
                               module_.circuit.net_name(failure.net), failure.where.x.centre().um(),
                               failure.where.y.centre().um()),
                   "space the pins further apart, or give the template's pin the same side");
  }
  shield_leads(top, problem, routing, warnings);
  add_antenna_bridges(module_, tech_, flat, problem, routing);
  for (const NetRoute& route : routing.routes) {
    for (const Wire& wire : route.wires) top.add(wire);
    top.vias.insert(top.vias.end(), route.vias.begin(), route.vias.end());
  }
  fill_notches(top, problem.metal, tech_);
}

void OutlineFitter::fit(Layout& layout, Diagnostics& warnings) const {
  Cell& top = layout.cells.back();
  move_to(top, best_corner(top, room_));
  // A port that no device uses has only its stub, which the new pin replaces.
  const auto is_stub = [&](const auto& part) {
    return part.net != no_net && part.net.index() < top.port_count && !is_used(part.net);
  };
  std::erase_if(top.wires, is_stub);
  std::erase_if(top.vias, is_stub);
  std::erase_if(top.shapes, is_stub);
  lead_out(layout, warnings);
}

void OutlineFitter::lead_out(Layout& layout, Diagnostics& warnings) const {
  Cell& top = layout.cells.back();
  const Box core = top.box;

  std::vector<Shape> pins = pins_;
  ByNet<std::vector<Patches>> terminals(top.port_count);
  std::vector<std::string> unfixed;
  for (const Connector& connector : top.connectors) {
    if (is_used(connector.net)) terminals[connector.net].push_back(connector.patches);
    if (std::ranges::count(pins_, connector.net, &Shape::net) > 0) continue;
    pins.push_back(edge_pin(top, connector, pins));
    unfixed.push_back(module_.circuit.net_name(connector.net));
  }
  if (!pins_.empty() && !unfixed.empty())
    warnings.push_back(
        {Code::pin_not_fixed,
         {},
         "the outline has no pin for these ports, so they are on its edge: " + joined(unfixed)});

  top.connectors.clear();
  for (size_t i = 0; i < pins.size(); ++i) {
    const Shape& pin = pins[i];
    const std::string tied_port = i < tied_ports_.size() ? tied_ports_[i] : "";
    top.shapes.push_back(pin);
    std::vector<Patches>& ends = terminals[pin.net];
    if (is_used(pin.net) || std::ranges::count(pins, pin.net, &Shape::net) > 1)
      ends.push_back(
          {landing(with_apron(pin, top), (is_used(pin.net) ? ends[0][0].box : core).centre(), top)});
    auto connector = std::ranges::find_if(
        top.connectors, [&](const Connector& c) { return c.net == pin.net && c.tied_port == tied_port; });
    if (connector == top.connectors.end())
      connector = top.connectors.insert(connector, {pin.net, {}, tied_port});
    connector->patches.push_back({pin.layer, pin.box});
  }
  top.box = outline_;
  top.has_fixed_outline = true;
  route_leads(layout, core, std::move(terminals), warnings);
  if (top.box != outline_)
    fail(Code::does_not_fit, module_.where, "a lead of '{}' would cross the outline", top.name);
}

}  // namespace cairo
