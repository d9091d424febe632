#include "interpreter/evaluate/value.hpp"

#include <algorithm>

#include "core/text/strings.hpp"

namespace cairo {

const Value* Scope::find(std::string_view name) const {
  for (const Scope* scope = this; scope != nullptr; scope = scope->outer) {
    if (const auto found = scope->values.find(name); found != scope->values.end()) return &found->second;
  }
  return nullptr;
}

std::vector<std::string> Scope::visible_names() const {
  std::vector<std::string> names;
  for (const Scope* scope = this; scope != nullptr; scope = scope->outer) {
    for (const auto& entry : scope->values) names.push_back(entry.first);
  }
  return names;
}

Value make_list(std::vector<Value> items, const Location& where) {
  constexpr size_t longest_list = 100'000;
  if (items.size() > longest_list)
    fail(Code::limit_exceeded, where, "a list has more than {} items", longest_list);
  return {std::make_shared<const std::vector<Value>>(std::move(items))};
}

Value make_length(Length length) { return {Quantity{length.metres(), dimension::length}}; }

Value make_record(value::Fields fields) { return {std::make_shared<const value::Fields>(std::move(fields))}; }

Value typed_value(const std::string& text) {
  if (const std::optional<Quantity> number = parse_quantity(text)) return {*number};
  if (text == "true" || text == "false") return {text == "true"};
  return {text};
}

std::string describe(const Value& value) {
  if (const auto* quantity = value.as<Quantity>()) return describe(quantity->dimension);
  if (const auto* name = value.as<value::Name>()) return "the undefined name '" + name->text + "'";
  constexpr std::array<const char*, std::variant_size_v<decltype(Value::data)>> kinds{"nothing",
                                                                                      "an unknown value",
                                                                                      "true or false",
                                                                                      "",
                                                                                      "text",
                                                                                      "",
                                                                                      "a list",
                                                                                      "a layer",
                                                                                      "a netlist element",
                                                                                      "a device or group",
                                                                                      "a terminal",
                                                                                      "a position",
                                                                                      "a corner",
                                                                                      "a function or module",
                                                                                      "a style",
                                                                                      "a record"};
  return kinds.at(value.data.index());
}

std::string to_text(const Operand& operand) {
  const Value& value = operand.value;
  if (const std::string* text = value.spelling()) return *text;
  if (const auto* quantity = value.as<Quantity>()) return to_string(*quantity);
  if (const auto* flag = value.as<bool>()) return *flag ? "true" : "false";
  if (const auto* layer = value.as<value::Layer>()) return layer->name;
  reject(operand, "text or a number");
}

void reject(const Operand& operand, std::string_view wanted) {
  const Code code = operand.value.as<value::Name>() != nullptr ? Code::unknown_name : Code::wrong_type;
  fail(code, operand.where, "expected {}, but this is {}", wanted, describe(operand.value));
}

std::optional<bool> to_flag(const Operand& operand) {
  if (operand.value.as<value::Unknown>() != nullptr) return std::nullopt;
  if (const bool* flag = operand.value.as<bool>()) return *flag;
  reject(operand, "true or false");
}

std::optional<double> to_number(const Operand& operand, const Dimension& dimension) {
  if (operand.value.as<value::Unknown>() != nullptr) return std::nullopt;
  const auto* quantity = operand.value.as<Quantity>();
  if (quantity == nullptr) reject(operand, describe(dimension));
  if (quantity->dimension != dimension && quantity->value != 0) {
    fail(Code::wrong_unit, operand.where, "expected {}, but this is {}", describe(dimension),
         describe(quantity->dimension));
  }
  return std::isnan(quantity->value) ? std::nullopt : std::optional(quantity->value);
}

std::optional<int> to_whole(const Operand& operand, int least, int most) {
  const std::optional<double> number = to_number(operand, dimension::none);
  if (!number) return std::nullopt;
  if (std::abs(*number - std::round(*number)) > 1e-9 || *number < least - 0.5 || *number > most + 0.5) {
    fail(Code::bad_value, operand.where, "expected a whole number from {} to {}, but this is {:g}", least,
         most, *number);
  }
  return static_cast<int>(std::lround(*number));
}

std::optional<Length> to_length(const Operand& operand) {
  const std::optional<double> metres = to_number(operand, dimension::length);
  if (!metres) return std::nullopt;
  if (*metres < 0 || *metres > largest_length.metres()) {
    fail(Code::bad_value, operand.where, "expected a length from 0 to {:g}mm, but this is {}",
         largest_length.metres() * 1e3, to_text(operand));
  }
  return Length::from_metres(*metres);
}

std::optional<std::string> to_word(const Operand& operand) {
  if (operand.value.as<value::Unknown>() != nullptr) return std::nullopt;
  if (const std::string* text = operand.value.spelling()) return *text;
  if (const auto* layer = operand.value.as<value::Layer>()) return layer->name;
  if (operand.word != nullptr) return *operand.word;
  reject(operand, "a name");
}

size_t choose(const std::string& word, const Location& where, const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end())
    fail_with_hint(Code::bad_value, where, fmt::format("'{}' is not allowed here", word),
                   suggestion(word, choices));
  return static_cast<size_t>(found - choices.begin());
}

}  // namespace cairo
