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
      : definitions_(&definitions), outer_(outer) {}

  void set(const std::string& name, double value) { values_[name] = value; }
  bool defines(const std::string& name) const { return definition(name) != nullptr; }
  double evaluate(const std::string& expression, const Location& where) {
    return evaluate(expression, where, 0);
  }

 private:
  class Parser;

  const Parameter* definition(const std::string& name) const;
  double evaluate(const std::string& expression, const Location& where, int depth);
  double look_up(const std::string& name, const Location& where, int depth);

  const std::vector<Parameter>* definitions_;
  ParameterScope* outer_;
  std::map<std::string, std::optional<double>> values_;  ///< Empty while being evaluated.
};

}  // namespace cairo
