#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/netlist/deck.hpp"

namespace cairo {

/// Reads "2.5u", "1meg" or "3e-6". As in SPICE, "m" is milli and letters after the scale are ignored.
std::optional<double> parse_spice_number(std::string_view text);

/// SPICE parameters, evaluated when first needed, so that their order does not matter.
class ParameterScope {
 public:
  /// Both arguments must outlive the scope.
  explicit ParameterScope(const std::vector<Parameter>& definitions, ParameterScope* outer = nullptr)
      : definitions_(&definitions),
        outer_(outer),
        dialect_(outer != nullptr ? outer->dialect_ : Dialect::ngspice) {}
  /// The scope of a whole file.
  explicit ParameterScope(const Deck& deck)
      : definitions_(&deck.parameters), outer_(nullptr), dialect_(deck.dialect) {}

  void set(const std::string& name, double value) { values_[name] = value; }
  bool defines(const std::string& name) const { return definition(name) != nullptr; }
  /// Here or in any scope round this one.
  bool sees(const std::string& name) const {
    return holds(name) || (outer_ != nullptr && outer_->sees(name));
  }
  bool sees_below_the_file(const std::string& name) const {
    return outer_ != nullptr && (holds(name) || outer_->sees_below_the_file(name));
  }
  double evaluate(const std::string& expression, const Location& where) {
    return evaluate(expression, where, 0);
  }

 private:
  class Parser;

  bool holds(const std::string& name) const { return values_.contains(name) || defines(name); }
  /// Applies a function that `.func` or `.param f(x)=` defines, if there is one.
  std::optional<double> call(const std::string& name, const std::vector<double>& arguments, int depth);

  const Parameter* definition(const std::string& name) const;
  double evaluate(const std::string& expression, const Location& where, int depth);
  double look_up(const std::string& name, const Location& where, int depth);

  const std::vector<Parameter>* definitions_;
  ParameterScope* outer_;
  Dialect dialect_;
  std::map<std::string, std::optional<double>> values_;  ///< Empty while being evaluated.
};

}  // namespace cairo
