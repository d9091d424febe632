#include <algorithm>

#include "interpreter/evaluate/operators.hpp"

namespace cairo {
namespace {

using Arguments = std::vector<Operand>;

void require_count(const std::string& name, const Arguments& arguments, size_t least, size_t most,
                   const Location& where) {
  if (arguments.size() >= least && arguments.size() <= most) return;
  fail(Code::bad_arguments, where, "'{}' takes {} argument(s), but has {}", name,
       least == most ? std::to_string(least) : fmt::format("{} to {}", least, most), arguments.size());
}

const std::vector<Value>& items_of(const Operand& operand) {
  if (operand.value.as<value::List>() == nullptr) reject(operand, "a list");
  return **operand.value.as<value::List>();
}

/// min, max and sum take their values one by one or as a list.
Value fold(const std::string& name, Arguments arguments, const Location& where) {
  if (arguments.size() == 1) {
    const Operand list = arguments[0];
    arguments.clear();
    for (const Value& item : items_of(list)) arguments.push_back({item, list.where});
  }
  if (arguments.empty()) fail(Code::bad_arguments, where, "'{}' needs at least one value", name);
  Operand result = arguments[0];
  for (size_t i = 1; i < arguments.size(); ++i) {
    const Operand& next = arguments[i];
    if (name == "sum") {
      result.value = apply_binary("+", result, next, where);
    } else if (result.value.as<Position>() != nullptr || next.value.as<Position>() != nullptr) {
      result.value = {combine(name == "min" ? Coordinate::Kind::least : Coordinate::Kind::most,
                              {to_position(result), to_position(next)}, where)};
    } else if (to_flag({apply_binary(name == "min" ? "<" : ">", next, result, where), where})
                   .value_or(next.value.is_unknown())) {
      result = next;
    }
  }
  return result.value;
}

Value range(const Arguments& arguments, const Location& where) {
  constexpr int largest = 1'000'000;
  require_count("range", arguments, 1, 2, where);
  const std::optional<int> first = arguments.size() == 2 ? to_whole(arguments[0], -largest, largest) : 0;
  const std::optional<int> end = to_whole(arguments.back(), -largest, largest);
  if (!first || !end) return {value::Unknown{}};
  std::vector<Value> items;
  for (int i = *first; i < *end; ++i) items.push_back({Quantity{static_cast<double>(i)}});
  return make_list(std::move(items), where);
}

Value square_root(const Operand& operand, Quantity x) {
  const Dimension& d = x.dimension;
  const Dimension half{d.metre / 2, d.volt / 2, d.ampere / 2, d.second / 2, d.degree / 2};
  if (half.times(half) != d) fail(Code::wrong_unit, operand.where, "{} has no square root", describe(d));
  if (x.value < 0) fail(Code::bad_value, operand.where, "a negative number has no square root");
  return {Quantity{std::sqrt(x.value), half}};
}

Value on_one_number(const std::string& name, const Operand& operand) {
  if (operand.value.as<Quantity>() == nullptr) reject(operand, "a number");
  const Quantity x = *operand.value.as<Quantity>();
  if (name == "abs") return {Quantity{std::abs(x.value), x.dimension}};
  if (name == "sqrt") return square_root(operand, x);
  const double plain = to_number(operand, dimension::none).value_or(x.value);
  if (name == "ln" || name == "exp") {
    const double result = name == "ln" ? std::log(plain) : std::exp(plain);
    if (!std::isfinite(result) && !std::isnan(plain))
      fail(Code::bad_value, operand.where, "{}({:g}) is not a finite number", name, plain);
    return {Quantity{result}};
  }
  constexpr double slack = 1e-9;  // So that floor(0.3um / 0.1um) is 3.
  if (name == "floor") return {Quantity{std::floor(plain + slack)}};
  return {Quantity{name == "ceil" ? std::ceil(plain - slack) : std::round(plain)}};
}

}  // namespace

const std::vector<std::string>& plain_function_names() {
  static const std::vector<std::string> names{"min",  "max",   "sum",  "range", "len", "reverse", "abs",
                                              "sqrt", "floor", "ceil", "round", "ln",  "exp"};
  return names;
}

Value call_plain_function(const std::string& name, const Arguments& arguments, const Location& where) {
  if (std::ranges::any_of(arguments,
                          [](const Operand& a) { return a.value.as<value::Unknown>() != nullptr; }))
    return {value::Unknown{}};
  if (name == "min" || name == "max" || name == "sum") return fold(name, arguments, where);
  if (name == "range") return range(arguments, where);
  require_count(name, arguments, 1, 1, where);
  if (name == "len") return {Quantity{static_cast<double>(items_of(arguments[0]).size())}};
  if (name == "reverse")
    return make_list({items_of(arguments[0]).rbegin(), items_of(arguments[0]).rend()}, where);
  return on_one_number(name, arguments[0]);
}

}  // namespace cairo
