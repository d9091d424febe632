#include "interpreter/route/tile_fitter.hpp"

#include <algorithm>

#include "core/layout/move.hpp"
#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "interpreter/route/outline_fitter.hpp"

namespace cairo {
namespace {

/// No other cell may have the tile's name.
void free_name(ByCell<Cell>& cells, const std::string& name) {
  const auto holder_of = [&](const std::string& wanted) {
    return std::ranges::find_if(cells,
                                [&](const Cell& cell) { return equal_ignoring_case(cell.name, wanted); });
  };
  std::string spare = name;
  while (holder_of(spare) != cells.end()) spare += "_core";
  if (spare != name) holder_of(name)->name = spare;
}

}  // namespace

TileFitter::TileFitter(const Module& module, const Technology& tech, const Tile& tile)
    : module_(module), tech_(tech), tile_(tile), wiring_(wire_tile(tile, module, tech)) {
  describe_frame();
  describe_symmetry();
  const ShuttleFacts& shuttle = tech.shuttle;
  room_ = OutlineFitter(frame_, tech, signal_pins()).room();
  // A lead for a large current takes several tracks, and lands on an apron.
  Length widest;
  for (const NetIntent& intent : frame_.intents) {
    if (intent.amps > 0) widest = max(widest, width_for_current(tech, tech.metal(2), intent.amps));
  }
  room_ = room_.grown(-2 * widest);
  stripe_gap_ = tech.even(max(room_.x.low, shuttle.stripe_space));
  const auto stripes = std::ranges::count(tile.pins, Tile::Kind::supply, &Tile::Pin::kind);
  room_.x.low = stripes * (shuttle.stripe_width + shuttle.stripe_space) + stripe_gap_;
  room_.y.low = max(room_.y.low, shuttle.stripe_margin);
  room_.y.high = min(room_.y.high, tie_bar_lane().low - stripe_gap_);
}

void TileFitter::describe_frame() {
  Circuit& circuit = frame_.circuit;
  circuit.name = tile_.name;
  frame_.where = module_.where;
  for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
    if (wiring_.leader_of_pin[pin] != pin) continue;
    circuit.add_net(tile_.pins[pin].name);
    NetIntent& intent = frame_.intents.emplace_back();
    if (tile_.pins[pin].kind == Tile::Kind::supply)
      intent = {.net_class = NetClass::supply, .width = tech_.shuttle.stripe_width / 2};
  }
  circuit.port_count = circuit.declared_port_count = circuit.nets.size();
  for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
    if (wiring_.leader_of_pin[pin] == pin) continue;
    circuit.tied_ports.push_back({tile_.pins[pin].name, pin, net_of(pin)});
    circuit.join(tile_.pins[pin].name, circuit.net_name(net_of(pin)));
  }

  Device& core = frame_.devices.emplace_back();
  for (const NetId port : module_.circuit.ports()) {
    const std::optional<size_t> pin = wiring_.leader_of_port[port];
    if (!pin) {
      core.nets.push_back(circuit.add_net("core/" + module_.circuit.net_name(port)));
      frame_.intents.emplace_back();
      continue;
    }
    core.nets.push_back(net_of(*pin));
    const NetIntent& own = module_.intent(port);
    NetIntent& intent = frame_.intents[core.nets.back()];
    const bool is_digital = tile_.pins[*pin].kind > Tile::Kind::analog;
    if (intent.net_class != NetClass::supply) intent.net_class = own.net_class;
    if (intent.net_class == NetClass::plain)
      intent.net_class = is_digital ? NetClass::noisy : NetClass::sensitive;
    intent.amps += own.amps;
    intent.width = max(intent.width, own.width);
  }
  for (const NetId port : module_.circuit.ports()) {
    const NetIntent& own = module_.intent(port);
    if (own.shield == no_net || !module_.circuit.is_port(own.shield)) continue;
    frame_.intents[core.nets[port]].shield = core.nets[own.shield];
    frame_.intents[core.nets[port]].where = own.where;
  }
  for (const RailPlan& rail : module_.rails) {
    if (module_.circuit.is_port(rail.net)) frame_.rails.push_back({.net = core.nets[rail.net]});
  }
}

/// Only pairs on analog pins need equal leads. The cell is flipped if those of the first would cross.
void TileFitter::describe_symmetry() {
  const auto analog_pin = [&](NetId net) -> const Tile::Pin* {
    if (net == no_net || !module_.circuit.is_port(net) || !wiring_.leader_of_port[net]) return nullptr;
    const Tile::Pin& pin = tile_.pins[*wiring_.leader_of_port[net]];
    return pin.kind == Tile::Kind::analog ? &pin : nullptr;
  };
  const ByNet<NetId>& nets = frame_.devices.front().nets;
  std::optional<bool> flips;
  for (const NetId port : module_.circuit.ports()) {
    const NetIntent& own = module_.intent(port);
    const Tile::Pin* pin = analog_pin(port);
    const Tile::Pin* image = analog_pin(own.mirror);
    if (pin == nullptr || image == nullptr || pin == image) continue;
    if (!flips) flips = own.on_left != (pin->box.x.low < image->box.x.low);
    NetIntent& intent = frame_.intents[nets[port]];
    intent.mirror = nets[own.mirror];
    intent.on_left = own.on_left != *flips;
    intent.symmetry_where = own.symmetry_where;
  }
  flips_core_ = flips.value_or(false);
}

/// All but the supplies and the outputs that are tied low.
FixedOutline TileFitter::signal_pins() const {
  FixedOutline outline{{{0, tile_.size.size.x}, {0, tile_.size.size.y}}};
  for (size_t i = 0; i < tile_.pins.size(); ++i) {
    const Tile::Pin& pin = tile_.pins[i];
    if (pin.kind != Tile::Kind::supply && std::ranges::count(wiring_.grounded, i) == 0)
      outline.pins.push_back({pin.name, pin.layer, pin.box});
  }
  return outline;
}

/// Far enough under the top pins for leads to dive between the two.
Interval TileFitter::tie_bar_lane() const {
  constexpr int tracks_to_dive = 3;
  Length top = tile_.size.size.y;
  Length width;
  for (const Tile::Pin& pin : tile_.pins) {
    if (pin.kind != Tile::Kind::output) continue;
    top = min(top, pin.box.y.low);
    width = max(width, 2 * standard_width(tech_, pin.layer));
  }
  top -= tracks_to_dive * routing_pitch(tech_);
  return {top - width, top};
}

Cell TileFitter::cell_round(const Layout& layout) const {
  const Cell& core = layout.top();
  const ByNet<NetId>& nets = frame_.devices.front().nets;
  Cell top{.name = tile_.name,
           .is_module = true,
           .box = core.box,
           .nets = frame_.circuit.nets,
           .port_count = frame_.circuit.port_count,
           .where = core.where,
           .tied_ports = frame_.circuit.tied_ports};
  const Transform place =
      flips_core_ ? Transform{Orientation::flip_x(), {core.box.x.low + core.box.x.high, 0}} : Transform();
  top.instances.push_back({"core", CellId(layout.cells.size() - 1), place, nets, core.where});
  if (core.axis) top.axis = place(Point{*core.axis, 0}).x;
  for (const Connector& connector : core.connectors) {
    if (!wiring_.leader_of_port[connector.net]) continue;
    top.connectors.push_back({nets[connector.net], connector.patches});
    for (Patch& patch : top.connectors.back().patches) patch.box = place(patch.box);
  }
  return top;
}

/// Ground is the nearest, and the first.
std::vector<FixedOutline::Pin> TileFitter::stripes_beside(const Box& core) const {
  const ShuttleFacts& shuttle = tech_.shuttle;
  const Length top =
      min(tile_.size.size.y - shuttle.stripe_margin, tie_bar_lane().low - shuttle.stripe_space);
  const Length east = tech_.snap(core.x.low - stripe_gap_);
  Box box{{east - shuttle.stripe_width, east}, {shuttle.stripe_margin, top}};
  std::vector<FixedOutline::Pin> stripes;
  for (const Tile::Pin& pin : tile_.pins) {
    if (pin.kind != Tile::Kind::supply) continue;
    stripes.push_back({pin.name, shuttle.stripe_layer, box});
    box = box.shifted({-shuttle.stripe_width - shuttle.stripe_space, 0});
  }
  return stripes;
}

/// A comb on the outputs' own layer, whose bar runs to the end of the ground stripe.
void TileFitter::tie_outputs(Cell& top, FixedOutline::Pin& stripe) const {
  if (wiring_.grounded.empty()) return;
  const NetId ground = net_of(wiring_.grounded[0]);
  const LayerId layer = tile_.pins[wiring_.grounded[0]].layer;
  Box bar{stripe.box.x, tie_bar_lane()};
  for (const size_t pin : wiring_.grounded) {
    const Box& box = tile_.pins[pin].box;
    top.shapes.push_back({layer, {box.x, {bar.y.low, box.y.high}}, ground});
    bar.x = bar.x.hull(box.x);
  }
  top.shapes.push_back({layer, bar, ground});
  stripe.box.y.high = bar.y.high;
  if (stripe.layer == layer) return;

  const Length cut = stack_cut_size(tech_, layer, stripe.layer);
  const Length side = stack_pad(tech_, layer, stripe.layer, stripe.layer, Box::at({0, 0}), Axis::x).x.high;
  const Box field{stripe.box.x.grown(-side).at_least(cut, tech_.grid),
                  Interval::around(tech_.snap(bar.y.centre()), cut)};
  add_via_stack(top, tech_, layer, stripe.layer, field, Axis::x, ground);
  top.shapes.push_back({layer, stack_pad(tech_, layer, stripe.layer, layer, field, Axis::x), ground});
  stripe.box = stripe.box.hull(stack_pad(tech_, layer, stripe.layer, stripe.layer, field, Axis::x));
}

void TileFitter::warn_of_currents(Diagnostics& warnings) const {
  std::map<NetId, std::vector<size_t>> pads;
  for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
    if (tile_.pins[pin].kind == Tile::Kind::analog &&
        tile_.pins[wiring_.leader_of_pin[pin]].kind == Tile::Kind::analog)
      pads[net_of(pin)].push_back(pin);
  }
  for (const auto& [net, pins] : pads) {
    const double milliamps = frame_.intent(net).amps * 1e3;
    const double limit = tech_.shuttle.analog_milliamps;
    if (limit > 0 && milliamps > limit * static_cast<double>(pins.size()))
      warnings.push_back(
          {Code::over_current, module_.circuit.where,
           fmt::format("'{}' carries {:g} mA, but the way from an analog pin to its pad takes {:g} mA",
                       wiring_.ports[pins[0]][0], milliamps, limit),
           "connect it to a further analog pin"});
  }
}

void TileFitter::fit(Assembly& assembly) const {
  Layout& layout = assembly.layout;
  move_to(layout.cells.back(), {0, 0});
  free_name(layout.cells, tile_.name);
  layout.cells.push_back(cell_round(layout));
  assembly.modules.push_back(nullptr);
  assembly.substrate = net_of(0);
  assembly.ports_by_pin = wiring_.ports;
  warn_of_currents(assembly.warnings);

  Cell& top = layout.cells.back();
  FixedOutline outline = signal_pins();
  // A digital lead may be long.
  FixedOutline analog{outline.box};
  for (const Tile::Pin& pin : tile_.pins) {
    if (pin.kind == Tile::Kind::analog) analog.pins.push_back({pin.name, pin.layer, pin.box});
  }
  move_to(top, OutlineFitter(frame_, tech_, analog).best_corner(top, room_));
  const Box core = top.box;
  std::vector<FixedOutline::Pin> stripes = stripes_beside(core);
  tie_outputs(top, stripes[0]);
  top.box = core;
  // A net's resistances are measured from its last pin.
  std::stable_partition(outline.pins.begin(), outline.pins.end(), [&](const FixedOutline::Pin& pin) {
    return std::ranges::count(top.tied_ports, pin.port, &TiedPort::name) > 0;
  });
  outline.pins.insert(outline.pins.end(), stripes.begin(), stripes.end());
  for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
    if (tile_.pins[pin].kind == Tile::Kind::analog && wiring_.ports[pin].empty())
      top.keep_outs.push_back({tile_.pins[pin].box.grown(tech_.shuttle.analog_clearance)});
  }
  OutlineFitter(frame_, tech_, outline).lead_out(layout, assembly.warnings);

  std::vector<Connector> grounded;
  for (const size_t pin : wiring_.grounded)
    grounded.push_back({net_of(pin), {{tile_.pins[pin].layer, tile_.pins[pin].box}}, tile_.pins[pin].name});
  top.connectors.insert(top.connectors.begin(), grounded.begin(), grounded.end());
}

}  // namespace cairo
