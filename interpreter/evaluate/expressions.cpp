#include <algorithm>

#include "core/text/strings.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {

using syntax::Expression;
using Kind = Expression::Kind;

void Settings::add(const Word& name, Operand value) {
  if (find(name.text) != nullptr) fail(Code::duplicate_name, name.where, "'{}' is given twice", name.text);
  entries_.emplace_back(name, std::move(value));
}

const Operand* Settings::find(const std::string& name) const {
  const auto found =
      std::ranges::find_if(entries_, [&](const auto& entry) { return entry.first.text == name; });
  return found == entries_.end() ? nullptr : &found->second;
}

void Settings::allow(const std::vector<std::string>& names, std::string_view owner) const {
  for (const auto& [name, value] : entries_) {
    if (std::ranges::count(names, name.text) > 0) continue;
    fail_with_hint(Code::unknown_option, name.where, fmt::format("{} has no option '{}'", owner, name.text),
                   suggestion(name.text, names));
  }
}

Settings Evaluator::settings(const syntax::Arguments& arguments) {
  Settings result;
  for (const syntax::Argument& argument : arguments) {
    if (!argument.name.text.empty()) result.add(argument.name, operand(argument.value));
  }
  return result;
}

Operand Evaluator::operand(const Expression& expression) {
  return {value_of(expression), expression.where, expression.kind == Kind::name ? &expression.text : nullptr};
}

Value Evaluator::value_of(const Expression& expression) {
  constexpr int deepest = 1000;
  const Override<int> deeper(depth_, depth_ + 1);
  if (depth_ > deepest)
    fail(Code::limit_exceeded, expression.where, "calls and expressions are nested more than {} deep",
         deepest);
  count_step(expression.where);
  const std::vector<Expression>& operands = expression.operands;
  switch (expression.kind) {
    case Kind::number: return {expression.number};
    case Kind::text: return {expression.text};
    case Kind::boolean: return {expression.text == "true"};
    case Kind::name: {
      const Value* known = scope_->find(expression.text);
      return known != nullptr ? *known : Value{value::Name{expression.text}};
    }
    case Kind::list: {
      std::vector<Value> items;
      items.reserve(operands.size());
      for (const Expression& item : operands) items.push_back(value_of(item));
      return make_list(std::move(items), expression.where);
    }
    case Kind::comprehension: return comprehension(expression);
    case Kind::unary: return apply_unary(expression.text, operand(operands[0]));
    case Kind::binary: return binary(expression);
    case Kind::conditional: {
      const std::optional<bool> test = to_flag(operand(operands[0]));
      return test ? value_of(operands[*test ? 1 : 2]) : Value{value::Unknown{}};
    }
    case Kind::call: return call(expression);
    case Kind::member: return member(operand(operands[0]), expression.text, expression.where);
    case Kind::index: return indexed(expression);
  }
  return {};
}

Value Evaluator::binary(const Expression& expression) {
  const std::string& op = expression.text;
  if (op == "on") return call_on_instance(expression.operands[0], operand(expression.operands[1]));
  const Operand left = operand(expression.operands[0]);
  if (op != "and" && op != "or") {
    Value result = apply_binary(op, left, operand(expression.operands[1]), expression.where);
    if (const auto* list = result.as<value::List>()) count_step(expression.where, (*list)->size());
    return result;
  }
  const std::optional<bool> first = to_flag(left);
  if (first == (op == "or")) return {*first};
  const std::optional<bool> second = to_flag(operand(expression.operands[1]));
  return first && second ? Value{*second} : Value{value::Unknown{}};
}

void Evaluator::for_each_item(const std::string& variable, const Expression& list,
                              const std::function<bool()>& body) {
  const Operand items = operand(list);
  if (items.value.is_unknown()) {
    if (builder_ != nullptr) builder_->doubt_completeness();
    return;
  }
  if (items.value.as<value::List>() == nullptr) reject(items, "a list, such as range(4)");
  for (const Value& item : **items.value.as<value::List>()) {
    count_step(list.where);
    Scope inner{scope_, {{variable, item}}};
    const Override<Scope*> inside(scope_, &inner);
    if (!body()) return;
  }
}

Value Evaluator::comprehension(const Expression& expression) {
  std::vector<Value> items;
  bool ran = false;
  bool known = true;
  for_each_item(expression.text, expression.operands[1], [&] {
    const std::optional<bool> wanted =
        expression.operands.size() > 2 ? to_flag(operand(expression.operands[2])) : true;
    if (wanted.value_or(false)) items.push_back(value_of(expression.operands[0]));
    ran = true;
    return known = wanted.has_value();
  });
  return !known || (is_check() && !ran) ? Value{value::Unknown{}}
                                        : make_list(std::move(items), expression.where);
}

Value Evaluator::indexed(const Expression& expression) {
  const Operand list = operand(expression.operands[0]);
  if (list.value.is_unknown()) return list.value;
  if (list.value.as<value::List>() == nullptr) reject(list, "a list");
  const std::vector<Value>& items = **list.value.as<value::List>();
  const int count = static_cast<int>(items.size());
  if (count == 0) fail(Code::bad_value, list.where, "this list is empty");
  const std::optional<int> index = to_whole(operand(expression.operands[1]), -count, count - 1);
  return index ? items[static_cast<size_t>((*index + count) % count)] : Value{value::Unknown{}};
}

}  // namespace cairo
