#include <algorithm>
#include <limits>

#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

const std::vector<std::string>& place_names() {
  static const std::vector<std::string> names{
      "left",   "bottom",      "right",        "top",      "x",         "y",     "center",
      "centre", "bottom_left", "bottom_right", "top_left", "top_right", "width", "height"};
  return names;
}

[[noreturn]] void no_such_member(const std::string& owner, const std::string& name,
                                 const std::vector<std::string>& known, const Location& where) {
  fail_with_hint(Code::unknown_name, where, fmt::format("{} has no '{}'", owner, name),
                 suggestion(name, known));
}

/// An edge, a corner, the centre or a size of whatever `base` stands for.
std::optional<Value> place_on(const Coordinate& base, const std::string& name, const Location& where) {
  const auto edge = [&](Side side) {
    Coordinate result = base;
    result.side = side;
    result.axis = axis_of(side);
    return std::make_shared<const Coordinate>(std::move(result));
  };
  const auto middle = [&](Axis axis) {
    return combine(Coordinate::Kind::scaled,
                   {combine(Coordinate::Kind::sum, {edge(low_side(axis)), edge(high_side(axis))}, where)},
                   where, 0.5);
  };
  const auto size = [&](Axis axis) {
    Coordinate result = *combine(
        Coordinate::Kind::sum,
        {edge(high_side(axis)), combine(Coordinate::Kind::scaled, {edge(low_side(axis))}, where, -1)}, where);
    result.axis.reset();
    return std::make_shared<const Coordinate>(std::move(result));
  };
  const auto index = static_cast<size_t>(std::ranges::find(place_names(), name) - place_names().begin());
  if (index == place_names().size()) return std::nullopt;
  if (index < all_sides.size()) return Value{edge(all_sides.at(index))};
  if (name == "x" || name == "y") return Value{middle(name == "x" ? Axis::x : Axis::y)};
  if (name == "width" || name == "height") return Value{size(name == "width" ? Axis::x : Axis::y)};
  if (name.starts_with("cent")) return Value{value::Corner{middle(Axis::x), middle(Axis::y)}};
  return Value{value::Corner{edge(name.ends_with("left") ? Side::west : Side::east),
                             edge(name.starts_with("top") ? Side::north : Side::south)}};
}

std::vector<std::string> terminal_names(const Element& element) {
  if (element.type != nullptr) return names_of(element.type->terminals);
  return element.definition != nullptr ? element.definition->ports : std::vector<std::string>{};
}

}  // namespace

Value Evaluator::member(const Operand& object, const std::string& name, const Location& where) {
  const Value& value = object.value;
  if (value.as<value::Unknown>() != nullptr) return value;
  if (const auto* layer = value.as<value::Layer>()) return layer_member(*layer, name, where);
  if (const auto* block = value.as<value::Block>()) return block_member(*block, name, where);
  if (const auto* record = value.as<value::Record>()) {
    if (!(*record)->contains(name)) no_such_member("this record", name, keys_of(**record), where);
    return (*record)->at(name);
  }
  if (const auto* corner = value.as<value::Corner>())
    return {choose(name, where, {"x", "y"}) == 0 ? corner->x : corner->y};
  if (const auto* end = value.as<Terminal>()) {
    if (std::optional<Value> found =
            place_on({.kind = Coordinate::Kind::terminal_edge, .terminal = *end}, name, where))
      return *found;
    no_such_member("a terminal", name, place_names(), where);
  }
  if (value.spelling() == nullptr && value.as<value::Element>() == nullptr)
    fail(Code::wrong_type, where, "{} has no '{}'", describe(value), name);
  if (value.as<value::Name>() != nullptr &&
      (std::ranges::count(place_names(), name) > 0 || name == "abutment")) {
    const std::string& word = *value.spelling();
    fail_with_hint(Code::unknown_name, object.where,
                   fmt::format("'{}' is not a device or a named group", word),
                   suggestion(word, scope_->visible_names()));
  }
  return element_member(builder(where).element(object), name, where);
}

Value Evaluator::layer_member(const value::Layer& layer, const std::string& name,
                              const Location& where) const {
  const std::vector<std::string> rules{"width", "space", "pitch"};
  if (std::ranges::count(rules, name) == 0) no_such_member("a layer", name, rules, where);
  if (is_check()) return {Quantity{unknown, dimension::length}};
  const Layer& facts = tech()[layer.id];
  return make_length(name == "width"   ? facts.width
                     : name == "space" ? facts.space
                                       : standard_width(tech(), layer.id) + facts.clearance());
}

Value Evaluator::block_member(const value::Block& block, const std::string& name, const Location& where) {
  if (name == "abutment") return {value::Block{block.node, true}};
  const Coordinate base{.kind = block.abutment ? Coordinate::Kind::abutment_edge : Coordinate::Kind::box_edge,
                        .node = block.node};
  if (std::optional<Value> found = place_on(base, name, where)) return *found;
  std::vector<std::string> known = place_names();
  known.emplace_back("abutment");
  if (const std::optional<InstanceId> device = builder(where).node(block.node).device) {
    const PendingDevice& pending = builder_->pending()[*device];
    if (pending.elements.size() == 1 && (is_check() || !nearest_word(name, known)))
      return element_member(pending.elements[0], name, where);
  }
  no_such_member("a device or group", name, known, where);
}

Value Evaluator::element_member(size_t index, const std::string& name, const Location& where) {
  const Element& element = builder_->circuit().elements[index];
  const bool is_resistor = element.kind == DeviceKind::resistor;
  const std::map<std::string, Quantity> sizes{
      {"w", {element.width.metres(), dimension::length}},
      {"l", {element.length.metres(), dimension::length}},
      {"nf", {static_cast<double>(element.fingers)}},
      {"m", {static_cast<double>(element.copies)}},
      {"value", {element.value, is_resistor ? dimension::resistance : dimension::capacitance}}};
  if (const auto size = sizes.find(name); size != sizes.end()) {
    if (!is_check()) return {size->second};
    return name == "value" ? Value{value::Unknown{}} : Value{Quantity{unknown, size->second.dimension}};
  }
  if (is_check()) return name == "model" ? Value{value::Unknown{}} : terminal(index, {}, name, where);
  if (name == "model") return {element.type != nullptr ? element.type->model : element.cell};

  std::vector<std::string> names = terminal_names(element);
  if (const std::optional<InstanceId> device = builder_->owner(index);
      device && element.kind == DeviceKind::cell) {
    names = builder_->pending()[*device].options.find<std::vector<std::string>>("pins").value_or(names);
  }
  const auto found =
      std::ranges::find_if(names, [&](const std::string& known) { return equal_ignoring_case(known, name); });
  const auto position = static_cast<size_t>(found - names.begin());
  if (found != names.end() && position < element.nets.size())
    return terminal(index, TerminalId(position), name, where);
  for (const auto& size : sizes) names.push_back(size.first);
  no_such_member(element.name, name, names, where);
}

Value Evaluator::terminal(size_t element, TerminalId position, const std::string& name,
                          const Location& where) {
  const std::string full_name = builder_->circuit().elements[element].name + "." + name;
  const std::optional<InstanceId> device = builder_->owner(element);
  if (is_check()) return {Terminal{InstanceId(0), builder_->add_net(full_name), full_name}};
  const NetId net = builder_->circuit().elements[element].nets[position];
  if (!device || net == no_net) {
    fail_with_hint(Code::unplaced_device, where, fmt::format("{} is not drawn yet", full_name),
                   "give the element to a generator before its terminals are used");
  }
  builder_->intent(net).is_mentioned = true;
  return {Terminal{*device, net, full_name}};
}

}  // namespace cairo
