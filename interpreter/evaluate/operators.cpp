#include "interpreter/evaluate/operators.hpp"

#include <algorithm>

namespace cairo {
namespace {

using Term = Coordinate::Kind;

/// Sizes reach a template through decimal text and nanometres, so the last bits mean nothing.
bool nearly_equal(double a, double b) { return std::abs(a - b) <= 1e-9 * std::max(std::abs(a), std::abs(b)); }

[[noreturn]] void reject_pair(const std::string& op, const Operand& left, const Operand& right,
                              const Location& where) {
  for (const Operand* operand : {&left, &right}) {
    if (operand->value.as<value::Name>() != nullptr) reject(*operand, "a value");
  }
  const bool numbers = left.value.as<Quantity>() != nullptr && right.value.as<Quantity>() != nullptr;
  fail(numbers ? Code::wrong_unit : Code::wrong_type, where, "'{}' does not apply to {} and {}", op,
       describe(left.value), describe(right.value));
}

std::optional<Value> compare(const std::string& op, double a, double b) {
  const bool equal = nearly_equal(a, b);
  const std::map<std::string_view, bool> outcomes{{"==", equal},          {"!=", !equal},
                                                  {"<", a < b && !equal}, {"<=", a < b || equal},
                                                  {">", a > b && !equal}, {">=", a > b || equal}};
  if (!outcomes.contains(op)) return std::nullopt;
  return std::isnan(a + b) ? Value{value::Unknown{}} : Value{outcomes.at(op)};
}

Value on_numbers(const std::string& op, const Operand& left, const Operand& right, const Location& where) {
  const Quantity a = *left.value.as<Quantity>();
  const Quantity b = *right.value.as<Quantity>();
  Quantity result{0, a.value == 0 ? b.dimension : a.dimension};
  if (op == "*") {
    result = {a.value * b.value, a.dimension.times(b.dimension)};
  } else if (op == "/") {
    result = {a.value / b.value, a.dimension.times(b.dimension, -1)};
  } else if (op == "^") {
    const std::optional<double> power = to_number(right, dimension::none);
    const int whole = a.dimension == dimension::none ? 0 : to_whole(right, -9, 9).value_or(1);
    result = {power ? std::pow(a.value, *power) : b.value, Dimension().times(a.dimension, whole)};
  } else if (a.dimension != b.dimension && a.value != 0 && b.value != 0) {
    reject_pair(op, left, right, where);
  } else if (op == "+" || op == "-") {
    result.value = op == "+" ? a.value + b.value : a.value - b.value;
  } else if (op == "%") {
    result.value = a.value - b.value * std::floor(a.value / b.value + 1e-9);
  } else {
    return *compare(op, a.value, b.value);
  }
  const Dimension& d = result.dimension;
  constexpr int highest_power = 99;
  if ((!std::isfinite(result.value) && !std::isnan(a.value + b.value)) ||
      std::max({std::abs(d.metre), std::abs(d.volt), std::abs(d.ampere), std::abs(d.second),
                std::abs(d.degree)}) > highest_power) {
    fail_with_hint(Code::bad_value, where, "the result is not a finite number",
                   "look for a division by zero");
  }
  return {result};
}

Value on_positions(const std::string& op, const Operand& left, const Operand& right, const Location& where) {
  const bool position_first = left.value.as<Position>() != nullptr;
  if (op == "+") return {combine(Term::sum, {to_position(left), to_position(right)}, where)};
  if (op == "-")
    return {combine(Term::sum, {to_position(left), combine(Term::scaled, {to_position(right)}, where, -1)},
                    where)};
  if (op != "*" && (op != "/" || !position_first)) reject_pair(op, left, right, where);
  const double factor = to_number(position_first ? right : left, dimension::none).value_or(1);
  if (op == "/" && factor == 0) fail(Code::bad_value, where, "division by zero");
  return {combine(Term::scaled, {to_position(position_first ? left : right)}, where,
                  op == "*" ? factor : 1 / factor)};
}

std::optional<bool> same(const Operand& left, const Operand& right) {
  const auto is_word = [](const Value& v) {
    return v.spelling() != nullptr || v.as<value::Layer>() != nullptr;
  };
  if (is_word(left.value) && is_word(right.value)) return to_text(left) == to_text(right);
  if (left.value.as<bool>() != nullptr && right.value.as<bool>() != nullptr)
    return *left.value.as<bool>() == *right.value.as<bool>();
  return std::nullopt;
}

}  // namespace

Position to_position(const Operand& operand) {
  if (const auto* position = operand.value.as<Position>()) return *position;
  return std::make_shared<const Coordinate>(
      Coordinate{.factor = to_number(operand, dimension::length).value_or(0) * 1e9});
}

Position combine(Coordinate::Kind kind, std::vector<Position> operands, const Location& where,
                 double factor) {
  constexpr int largest_expression = 2000;
  Coordinate result{.kind = kind, .factor = factor, .operands = std::move(operands)};
  for (const Position& operand : result.operands) {
    if (operand->axis && result.axis && operand->axis != result.axis) {
      fail_with_hint(Code::wrong_type, where, "this mixes a horizontal position with a vertical one",
                     "left, right and x go together, as do bottom, top and y");
    }
    if (operand->axis) result.axis = operand->axis;
    result.size += operand->size;
    if (result.size > largest_expression)
      fail(Code::limit_exceeded, where, "a position has more than {} terms", largest_expression);
  }
  return std::make_shared<const Coordinate>(std::move(result));
}

Value apply_binary(const std::string& op, const Operand& left, const Operand& right, const Location& where) {
  const auto either = [&]<class Type>() {
    return left.value.as<Type>() != nullptr || right.value.as<Type>() != nullptr;
  };
  if (either.operator()<value::Unknown>()) return {value::Unknown{}};
  if (left.value.as<Quantity>() != nullptr && right.value.as<Quantity>() != nullptr)
    return on_numbers(op, left, right, where);
  if (either.operator()<Position>()) return on_positions(op, left, right, where);
  if (op == "+" && either.operator()<std::string>()) {
    constexpr size_t longest_text = 10'000;
    if (left.value.is_unknown() || right.value.is_unknown()) return {value::Unknown{}};
    std::string text = to_text(left) + to_text(right);
    if (text.size() > longest_text)
      fail(Code::limit_exceeded, where, "a text has more than {} characters", longest_text);
    return {std::move(text)};
  }
  if (op == "+" && left.value.as<value::List>() != nullptr && right.value.as<value::List>() != nullptr) {
    std::vector<Value> items = **left.value.as<value::List>();
    const std::vector<Value>& more = **right.value.as<value::List>();
    items.insert(items.end(), more.begin(), more.end());
    return make_list(std::move(items), where);
  }
  if (const std::optional<bool> equal = op == "==" || op == "!=" ? same(left, right) : std::nullopt)
    return {*equal == (op == "==")};
  reject_pair(op, left, right, where);
}

Value apply_unary(const std::string& op, const Operand& operand) {
  if (op == "-") return apply_binary("*", operand, {{Quantity{-1}}, operand.where}, operand.where);
  const std::optional<bool> flag = to_flag(operand);
  return flag ? Value{!*flag} : Value{value::Unknown{}};
}

}  // namespace cairo
