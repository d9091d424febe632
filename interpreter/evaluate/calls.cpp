#include <fmt/format.h>

#include <algorithm>

#include "core/text/strings.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {
namespace {

/// Text that is equal for equal values. Fails for those that belong to the calling module.
std::string fingerprint(const Value& value, const Location& where, int depth = 0) {
  constexpr int deepest_list = 20;
  if (const auto* list = value.as<value::List>(); list != nullptr && depth < deepest_list) {
    std::string text = "[";
    for (const Value& item : **list) {
      text += fingerprint(item, where, depth + 1) + ",";
      if (text.size() > (1U << 20U)) fail(Code::limit_exceeded, where, "this argument is too large");
    }
    return text + "]";
  }
  if (const auto* callable = value.as<value::Callable>())
    return fmt::format("{}", fmt::ptr(callable->definition));
  if (const auto* style = value.as<value::Style>()) return fmt::format("{}", fmt::ptr(style->style));
  if (value.as<value::Unknown>() != nullptr) return "?";
  if (value.spelling() == nullptr && value.as<Quantity>() == nullptr && value.as<bool>() == nullptr &&
      value.as<value::Layer>() == nullptr) {
    fail(Code::wrong_type, where, "a module on an instance cannot take {} from outside", describe(value));
  }
  const std::string text = to_text({value, where});
  return fmt::format("{}:{}:{}", value.data.index(), text.size(), text);
}

Value record_of(const Call& call) {
  if (!call.positional.empty())
    fail(Code::bad_arguments, call.where, "'record' takes only named values, as in record(w: 2um)");
  value::Fields fields;
  for (const auto& [name, operand] : call.named.entries()) fields[name.text] = operand.value;
  return make_record(std::move(fields));
}

}  // namespace

Call Evaluator::arguments_of(const syntax::Expression& call) {
  Call result{.where = call.where};
  for (const syntax::Argument& argument : call.arguments) {
    if (argument.name.text.empty()) result.positional.push_back(operand(argument.value));
  }
  result.named = settings(call.arguments);
  return result;
}

Value Evaluator::call(const syntax::Expression& expression) {
  const Operand callee = operand(expression.operands[0]);
  const Call arguments = arguments_of(expression);
  if (const auto* callable = callee.value.as<value::Callable>()) {
    return callable->definition->is_module ? call_inline_module(*callable, arguments)
                                           : run_body(*callable, arguments);
  }
  if (callee.value.is_unknown()) {
    if (builder_ != nullptr) builder_->doubt_completeness();
    return callee.value;
  }
  // A device may be named after its generator, as in "device mirror = mirror(M1, M2)".
  const std::string name = to_word(callee).value_or("");
  if (const GeneratorKind* kind = find_generator(name)) return call_generator(*kind, arguments);
  if (std::ranges::count(element_function_names(), name) > 0) return make_element(name, arguments);
  if (std::ranges::count(plan_function_names(), name) > 0) return call_plan_function(name, arguments);
  if (name == "prefer") return prefer(arguments);
  if (name == "record") return record_of(arguments);
  if (std::ranges::count(plain_function_names(), name) == 0)
    reject(callee, "a function, a module or a generator");
  arguments.named.allow({}, "'" + name + "'");
  Value result = call_plain_function(name, arguments.positional, expression.where);
  if (const auto* list = result.as<value::List>()) count_step(expression.where, (*list)->size());
  return result;
}

Value Evaluator::run_body(const value::Callable& callable, const Call& call) {
  const syntax::Definition& definition = *callable.definition;
  const std::string& name = definition.name.text;
  if (call.positional.size() > definition.parameters.size()) {
    fail(Code::bad_arguments, call.where, "'{}' takes {} argument(s), but has {}", name,
         definition.parameters.size(), call.positional.size());
  }
  std::vector<std::string> still_open;
  for (size_t i = call.positional.size(); i < definition.parameters.size(); ++i)
    still_open.push_back(definition.parameters[i].name.text);
  call.named.allow(still_open, "'" + name + "'");

  Scope inner{&global_scope_};
  const Override<Scope*> inside(scope_, &inner);
  for (size_t i = 0; i < definition.parameters.size(); ++i) {
    const syntax::Definition::Parameter& parameter = definition.parameters[i];
    const Operand* given =
        i < call.positional.size() ? &call.positional[i] : call.named.find(parameter.name.text);
    if (given == nullptr && !parameter.fallback)
      fail(Code::bad_arguments, call.where, "'{}' needs a value for '{}'", name, parameter.name.text);
    define(parameter.name, given != nullptr ? given->value : value_of(*parameter.fallback));
  }
  const Override<bool> function(in_function_, !definition.is_module);
  const Override<std::vector<value::Style>> own_styles(styles_, styles_);
  const Override<std::optional<Value>> result(returned_, std::nullopt);
  run(definition.body);
  return returned_.value_or(Value{});
}

Value Evaluator::call_inline_module(const value::Callable& callable, const Call& call) {
  ModuleBuilder& cell = builder(call.where);
  const NodeId node = cell.add_node({.where = call.where});
  const size_t wires_before = cell.module().wires.size();
  cell.open(node);
  if (!log_.attempt([&] { run_body(callable, call); })) cell.doubt_completeness();
  cell.close();
  if (cell.module().wires.size() > wires_before) cell.note_wires_in(node);
  return {value::Block{node}};
}

std::string Evaluator::cache_key(const value::Callable& callable, const Call& call,
                                 const Element& instance) const {
  std::string key = fmt::format("{} {}", fmt::ptr(callable.definition), fmt::ptr(instance.definition));
  for (const Operand& argument : call.positional) key += " " + fingerprint(argument.value, argument.where);
  for (const auto& [name, argument] : call.named.entries())
    key += fmt::format(" {}={}", name.text, fingerprint(argument.value, argument.where));
  for (const auto& [name, size] : instance.arguments) key += fmt::format(" {}={}", name, size);
  for (const value::Style& style : styles_) key += fmt::format(" {}", fmt::ptr(style.style));
  return key;
}

Value Evaluator::call_on_instance(const syntax::Expression& module, const Operand& instance) {
  const bool has_arguments = module.kind == syntax::Expression::Kind::call;
  const Operand callee = operand(has_arguments ? module.operands[0] : module);
  if (callee.value.is_unknown()) return callee.value;
  const auto* callable = callee.value.as<value::Callable>();
  if (callable == nullptr || !callable->definition->is_module) reject(callee, "a module");
  const Call arguments = has_arguments ? arguments_of(module) : Call{.where = module.where};

  ModuleBuilder& cell = builder(module.where);
  const size_t index = cell.element(instance);
  const Element element = cell.circuit().elements[index];
  if (!is_check() && (element.kind != DeviceKind::cell || element.definition == nullptr ||
                      element.definition->is_from_the_pdk)) {
    fail_with_hint(
        Code::wrong_type, instance.where,
        fmt::format("{} is not an instance of a subcircuit that the netlist defines", element.name),
        "draw a device with a generator, a PDK's logic cell with logic_row, and any other with black_box");
  }

  std::vector<NetId> nets;
  std::optional<Surroundings> surroundings;
  if (!is_check()) {
    nets = planner_->port_nets(element, cell.circuit());
    const WellPlan& wells = cell.wells(*planner_);
    surroundings = planner_->surroundings_of(element, nets, wells);
    for (size_t i = 0; surroundings && i < surroundings->hidden_ports.size(); ++i)
      nets.push_back(surroundings->hidden_ports[i].is_supply ? wells.supply : wells.substrate);
  }

  // Equal uses of a module share one cell, and with it one shape function.
  const std::pair key{cache_key(*callable, arguments, element), surroundings};
  if (!cells_.contains(key)) {
    std::shared_ptr<const Module> made = run_cell(
        *callable, arguments, is_check() ? Circuit{} : circuits_->inside(element), false, surroundings);
    cells_[key] = std::move(made);
  }
  Device device{.name = element.name, .where = module.where, .module = cells_[key], .nets = std::move(nets)};
  return {value::Block{cell.add_device(std::move(device), {.elements = {index}})}};
}

}  // namespace cairo
