#include <algorithm>

#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {
namespace {

Side side_named(const Word& word) {
  return all_sides.at(choose(word.text, word.where, {"west", "south", "east", "north"}));
}

/// A terminal, or a position along `axis`.
std::variant<Position, Terminal> target_along(Axis axis, const Operand& target) {
  if (const auto* terminal = target.value.as<Terminal>()) return *terminal;
  if (const auto* corner = target.value.as<value::Corner>()) return axis == Axis::x ? corner->x : corner->y;
  if (target.value.as<value::Unknown>() != nullptr) return Position();
  const auto* position = target.value.as<Position>();
  if (position == nullptr || !(*position)->axis) {
    fail_with_hint(target.value.as<value::Name>() != nullptr ? Code::unknown_name : Code::wrong_type,
                   target.where,
                   fmt::format("expected a terminal or a position, but this is {}",
                               position != nullptr ? "a distance" : describe(target.value)),
                   "templates have no absolute coordinates; write something like input.top + pitch");
  }
  if ((*position)->axis != axis) {
    fail(Code::wrong_type, target.where, "expected {}",
         axis == Axis::x ? "a horizontal position: left, right or x"
                         : "a vertical position: bottom, top or y");
  }
  return *position;
}

}  // namespace

LayerId Evaluator::routing_layer(const Operand& layer, Axis direction) const {
  if (layer.value.is_unknown()) return no_layer;
  if (layer.value.as<value::Layer>() == nullptr) reject(layer, "a layer");
  const LayerId id = layer.value.as<value::Layer>()->id;
  if (is_check()) return id;
  const int number = tech().metal_number(id);
  if (number < 2 || number > tech().top_routing_metal || tech().direction(id) != direction) {
    fail_with_hint(Code::bad_value, layer.where,
                   fmt::format("{} is not a {} routing layer", tech()[id].name,
                               direction == Axis::x ? "horizontal" : "vertical"),
                   fmt::format("even metals run horizontally and odd ones vertically, from m2 to m{}",
                               tech().top_routing_metal));
  }
  return id;
}

NetId Evaluator::port(const Operand& net, const Location& where) {
  const NetId id = builder(where).net(net);
  if (!is_check() && !builder_->circuit().is_port(id)) {
    fail_with_hint(
        Code::missing_net, net.where,
        fmt::format("'{}' is not a port of '{}'", builder_->circuit().net_name(id), builder_->circuit().name),
        "only a net on the .subckt line can have a pin");
  }
  return id;
}

void Evaluator::run(const syntax::Rail& rail, const Location& where) {
  const Settings with = settings(rail.settings);
  with.allow({"width", "layer"}, "a rail");
  RailPlan plan{where, builder(where).net(operand(rail.net)), side_named(rail.side)};
  if (const Operand* layer = with.find("layer"))
    plan.layer = routing_layer(*layer, other(axis_of(plan.side)));
  if (const Operand* width = with.find("width")) plan.width = to_length(*width).value_or(0);
  NetClass& net_class = builder_->intent(plan.net).net_class;
  if (net_class == NetClass::plain) net_class = NetClass::supply;
  builder_->module().rails.push_back(std::move(plan));
}

void Evaluator::run(const syntax::Pin& pin, const Location& where) {
  const Settings with = settings(pin.settings);
  with.allow({"layer"}, "a pin");
  PinPlan plan{.where = where, .side = side_named(pin.side), .through = pin.through};
  if (const Operand* layer = with.find("layer")) plan.layer = routing_layer(*layer, axis_of(plan.side));
  if (pin.at) plan.at = target_along(other(axis_of(plan.side)), operand(*pin.at));
  for (const syntax::Expression& written : pin.nets) {
    const Operand nets = operand(written);
    const auto* list = nets.value.as<value::List>();
    for (const Value& net : list != nullptr ? **list : std::vector{nets.value}) {
      plan.net = port({net, nets.where, list != nullptr ? nullptr : nets.word}, where);
      builder_->module().pins.push_back(plan);
    }
  }
}

WirePlan::Leg Evaluator::leg(const syntax::Wire::Leg& written, NetId net) {
  WirePlan::Leg result{
      written.where, choose(written.direction.text, written.direction.where, {"horizontal", "vertical"}) == 0
                         ? Axis::x
                         : Axis::y};
  const Operand layer = operand(written.layer);
  if (const auto* known = layer.value.as<value::Layer>()) {
    result.layer = known->id;
  } else if (!layer.value.is_unknown()) {
    fail_with_hint(Code::unknown_name, layer.where,
                   fmt::format("expected a layer, but this is {}", describe(layer.value)),
                   is_check() ? "layers are poly, m1, m2, ..."
                              : fmt::format("{} has poly and m1 to m{}", tech().name, tech().metals.size()));
  }
  result.target = target_along(result.axis, operand(written.target));
  const auto* end = std::get_if<Terminal>(&result.target);
  if (end != nullptr && !is_check() && net != no_net && end->net != net) {
    const Circuit& circuit = builder_->circuit();
    fail_with_hint(Code::wire_short, written.target.where,
                   fmt::format("this shorts '{}' to '{}'", circuit.net_name(net), circuit.net_name(end->net)),
                   fmt::format("to line up with {0} without joining it, write {0}.x or {0}.y", end->name));
  }
  if (!written.width) return result;
  const Operand width = operand(*written.width);
  if (width.value.spelling() == nullptr) {
    result.width = to_length(width);
  } else if (choose(*width.value.spelling(), width.where, {"minimum", "current"}) == 0 &&
             result.layer != no_layer) {
    result.width = tech()[result.layer].width;
  }
  if (result.width && result.layer != no_layer && *result.width < tech()[result.layer].width) {
    fail_with_hint(Code::wire_rule, width.where,
                   fmt::format("{} is at least {:g} um wide", tech()[result.layer].name,
                               tech()[result.layer].width.um()),
                   "write 'width minimum'");
  }
  return result;
}

void Evaluator::run(const syntax::Wire& wire, const Location& where) {
  ModuleBuilder& cell = builder(where);
  const Operand start = operand(wire.start);
  WirePlan plan{.where = where};
  if (const auto* terminal = start.value.as<Terminal>()) {
    plan.start = *terminal;
  } else if (!start.value.is_unknown()) {
    reject(start, "a terminal, such as M1.d");
  }
  for (const syntax::Wire::Leg& written : wire.legs)
    log_.attempt([&] { plan.legs.push_back(leg(written, plan.start.net)); });
  if (plan.legs.size() != wire.legs.size()) return;
  if (wire.at) {
    const Operand at = operand(*wire.at);
    const auto target = target_along(other(plan.legs[0].axis), at);
    if (!std::holds_alternative<Position>(target)) reject(at, "a position, such as M1.d.x");
    plan.at = std::get<Position>(target);
  }
  cell.module().wires.push_back(std::move(plan));
}

}  // namespace cairo
