#include "core/netlist/expression.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr int deepest_expression = 400;

bool is_name_character(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return std::isalnum(byte) != 0 || c == '_' || byte >= 0x80;
}

/// Reads a number from the front of `text`, which is in lower case, and leaves the rest there.
std::optional<double> take_number(std::string_view& text) {
  constexpr std::array<std::pair<std::string_view, double>, 13> scales{{{"meg", 1e6},
                                                                        {"mil", 25.4e-6},
                                                                        {"t", 1e12},
                                                                        {"g", 1e9},
                                                                        {"k", 1e3},
                                                                        {"m", 1e-3},
                                                                        {"u", 1e-6},
                                                                        {"µ", 1e-6},
                                                                        {"μ", 1e-6},
                                                                        {"n", 1e-9},
                                                                        {"p", 1e-12},
                                                                        {"f", 1e-15},
                                                                        {"", 1}}};
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || !std::isfinite(value)) return std::nullopt;
  text.remove_prefix(static_cast<size_t>(end - text.data()));
  for (const auto& [suffix, factor] : scales) {
    if (!text.starts_with(suffix)) continue;
    value *= factor;
    break;
  }
  // Digits stay, so that "4k7" is an error and not 4000.
  while (!text.empty() && is_name_character(text[0]) &&
         std::isdigit(static_cast<unsigned char>(text[0])) == 0)
    text.remove_prefix(1);
  return value;
}

std::optional<double> apply_function(const std::string& name, const std::vector<double>& x, Dialect dialect) {
  using Unary = double (*)(double);
  using Binary = double (*)(double, double);
  static const std::map<std::string, Unary> unary{
      {"int", std::trunc},
      {"nint", std::round},
      {"sin", std::sin},
      {"cos", std::cos},
      {"tan", std::tan},
      {"atan", std::atan},
      {"tanh", std::tanh},
      {"sqr", [](double a) { return a * a; }},
      {"sgn", [](double a) { return a == 0 ? 0 : std::copysign(1.0, a); }},
      {"floor", std::floor},
      {"ceil", std::ceil},
      {"abs", std::fabs},
      {"sqrt", std::sqrt},
      {"exp", std::exp},
      {"ln", std::log},
      {"log", std::log},
      {"log10", std::log10}};
  static const std::map<std::string, Binary> binary{
      {"min", std::fmin}, {"max", std::fmax}, {"pow", std::pow}};
  if (dialect == Dialect::ngspice) {
    if (x.size() == 1 && name == "nint") return std::nearbyint(x[0]);  // A half goes to the even side.
    if (x.size() == 2 && name == "pwr") return std::pow(std::abs(x[0]), x[1]);
  }
  if (x.size() == 3 && (name == "ternary_fcn" || name == "if")) return x[0] != 0 ? x[1] : x[2];
  if (x.size() == 1 && unary.contains(name)) return unary.at(name)(x[0]);
  if (x.size() == 2 && binary.contains(name)) return binary.at(name)(x[0], x[1]);
  return std::nullopt;
}

}  // namespace

/// Recursive descent, from the loosest operator to the tightest.
class ParameterScope::Parser {
 public:
  Parser(ParameterScope& scope, const std::string& text, const Location& where, int depth)
      : scope_(scope), text_(lower_case(text)), rest_(text_), where_(where), depth_(depth) {}

  double parse() {
    const double value = conditional();
    if (!trimmed(rest_).empty()) reject();
    if (!std::isfinite(value)) fail(Code::bad_expression, where_, "'{}' is not a finite number", text_);
    return value;
  }

 private:
  bool take(std::string_view symbol) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  [[noreturn]] void reject() const {
    fail_with_hint(Code::bad_expression, where_, fmt::format("cannot read the expression '{}'", text_),
                   rest_.empty() ? "it ends too soon" : fmt::format("the trouble starts at '{}'", rest_));
  }

  template <class Rule>
  double nested(Rule rule) {
    if (++depth_ > deepest_expression)
      fail(Code::limit_exceeded, where_, "the expression is nested too deeply");
    const double value = (this->*rule)();
    --depth_;
    return value;
  }

  double conditional() {
    const double test = either();
    if (!take("?")) return test;
    const double yes = nested(&Parser::conditional);
    if (!take(":")) reject();
    const double no = nested(&Parser::conditional);
    return test != 0 ? yes : no;
  }

  double either() {
    double value = both();
    while (take("||")) value = both() != 0 || value != 0 ? 1 : 0;
    return value;
  }

  double both() {
    double value = comparison();
    while (take("&&")) value = comparison() != 0 && value != 0 ? 1 : 0;
    return value;
  }

  double comparison() {
    for (double value = sum();;) {
      if (take("<=")) {
        value = value <= sum() ? 1 : 0;
      } else if (take(">=")) {
        value = value >= sum() ? 1 : 0;
      } else if (take("==")) {
        value = value == sum() ? 1 : 0;
      } else if (take("!=") || take("<>")) {
        value = value != sum() ? 1 : 0;
      } else if (take("<")) {
        value = value < sum() ? 1 : 0;
      } else if (take(">")) {
        value = value > sum() ? 1 : 0;
      } else {
        return value;
      }
    }
  }

  double sum() {
    for (double value = take("-") ? -product() : product();;) {
      if (take("+")) {
        value += product();
      } else if (take("-")) {
        value -= product();
      } else {
        return value;
      }
    }
  }

  double product() {
    for (double value = power();;) {
      if (take("*")) {
        value *= power();
      } else if (take("/")) {
        value /= power();
      } else if (take("%")) {
        value = std::fmod(value, power());
      } else if (take("\\")) {
        value = std::trunc(std::abs(value / power()));
      } else {
        return value;
      }
    }
  }

  bool take_power_sign() { return take("**") || take("^"); }

  /// ngspice reads powers from the left, and a sign after an operator belongs to the base.
  double power() {
    if (scope_.dialect_ == Dialect::ngspice) {
      double value = signed_atom();
      while (take_power_sign()) value = std::pow(value, signed_atom());
      return value;
    }
    if (take("-")) return -nested(&Parser::power);
    const double base = signed_atom();
    return take_power_sign() ? std::pow(base, nested(&Parser::power)) : base;
  }

  double signed_atom() {
    if (take("-")) return -nested(&Parser::signed_atom);
    if (take("!")) return nested(&Parser::signed_atom) == 0 ? 1 : 0;
    return take("+") ? nested(&Parser::signed_atom) : atom();
  }

  double atom() {
    if (take("(") || take("{")) {
      const double value = nested(&Parser::conditional);
      if (!take(")") && !take("}")) reject();
      return value;
    }
    if (!rest_.empty() && (std::isdigit(static_cast<unsigned char>(rest_[0])) != 0 || rest_[0] == '.')) {
      const auto number = take_number(rest_);
      if (!number) reject();
      return *number;
    }
    std::string name;
    for (; !rest_.empty() && is_name_character(rest_[0]); rest_.remove_prefix(1)) name += rest_[0];
    if (name.empty()) reject();
    return take("(") ? call(name) : scope_.look_up(name, where_, depth_ + 1);
  }

  double call(const std::string& name) {
    std::vector<double> arguments{nested(&Parser::conditional)};
    while (take(",")) arguments.push_back(nested(&Parser::conditional));
    if (!take(")")) reject();
    std::optional<double> value = scope_.call(name, arguments, depth_ + 1);
    if (!value) value = apply_function(name, arguments, scope_.dialect_);
    if (!value)
      fail(Code::bad_expression, where_, "no function '{}' takes {} argument(s)", name, arguments.size());
    return *value;
  }

  ParameterScope& scope_;
  std::string text_;
  std::string_view rest_;
  const Location& where_;
  int depth_;
};

std::optional<double> parse_spice_number(std::string_view text) {
  const std::string lower = lower_case(trimmed(text));
  std::string_view rest = lower;
  const auto value = take_number(rest);
  return rest.empty() ? value : std::nullopt;
}

const Parameter* ParameterScope::definition(const std::string& name) const {
  const auto last = std::find_if(definitions_->rbegin(), definitions_->rend(),
                                 [&](const Parameter& p) { return p.name == name; });
  return last == definitions_->rend() ? nullptr : &*last;
}

double ParameterScope::evaluate(const std::string& expression, const Location& where, int depth) {
  if (depth > deepest_expression) fail(Code::limit_exceeded, where, "parameters are nested too deeply");
  return Parser(*this, expression, where, depth).parse();
}

std::optional<double> ParameterScope::call(const std::string& name, const std::vector<double>& arguments,
                                           int depth) {
  const std::string head = name + "(";
  for (const ParameterScope* scope = this; scope != nullptr; scope = scope->outer_) {
    for (auto known = scope->definitions_->rbegin(); known != scope->definitions_->rend(); ++known) {
      if (!known->name.starts_with(head) || !known->name.ends_with(')')) continue;
      const std::vector<std::string> formals =
          split(known->name.substr(head.size(), known->name.size() - head.size() - 1), ',');
      if (formals.size() != arguments.size()) return std::nullopt;
      // Each level counts for much, so that a function which calls itself twice stops soon.
      constexpr int depth_of_a_call = deepest_expression / 12;
      const std::vector<Parameter> none;
      ParameterScope inside(none, this);
      for (size_t i = 0; i < formals.size(); ++i) inside.set(std::string(trimmed(formals[i])), arguments[i]);
      return inside.evaluate(known->expression, known->where, depth + depth_of_a_call);
    }
  }
  return std::nullopt;
}

double ParameterScope::look_up(const std::string& name, const Location& where, int depth) {
  std::vector<std::string> known;
  for (ParameterScope* scope = this; scope != nullptr; scope = scope->outer_) {
    const auto cached = scope->values_.find(name);
    if (cached != scope->values_.end()) {
      if (cached->second) return *cached->second;
      // In "w=w", the right side means the w of the enclosing scope.
      continue;
    }
    if (const Parameter* parameter = scope->definition(name)) {
      scope->values_[name].reset();
      try {
        return *(scope->values_[name] = scope->evaluate(parameter->expression, parameter->where, depth));
      } catch (const Failure&) {
        scope->values_.erase(name);
        throw;
      }
    }
  }
  for (const ParameterScope* scope = this; scope != nullptr; scope = scope->outer_) {
    if (scope->defines(name)) fail(Code::bad_expression, where, "parameter '{}' depends on itself", name);
    for (const Parameter& parameter : *scope->definitions_) known.push_back(parameter.name);
  }
  fail_with_hint(Code::bad_expression, where, fmt::format("unknown parameter '{}'", name),
                 suggestion(name, known));
}

}  // namespace cairo
