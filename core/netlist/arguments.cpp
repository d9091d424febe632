// In ngspice a call's arguments replace the callee's definitions, which are then assigned one by one: plain
// numbers first, and the rest in order of dependence. A name that is not assigned yet is looked for in the
// callers, and then in the file. The other simulators evaluate arguments in the caller, and go from the
// callee straight to the file.

#include "core/netlist/arguments.hpp"

#include <algorithm>

#include "core/netlist/parameter_names.hpp"

namespace cairo {
namespace {

/// A cell's definitions as ngspice lists them: by the length of the chain of others that each depends on.
std::vector<Parameter> in_order_of_dependence(const std::vector<Parameter>& written) {
  std::vector<Parameter> open;
  for (const Parameter& parameter : written) {
    std::erase_if(open, [&](const Parameter& earlier) { return earlier.name == parameter.name; });
    open.push_back(parameter);
  }
  std::vector<Parameter> ordered;
  while (!open.empty()) {
    std::vector<Parameter> waiting;
    for (const Parameter& parameter : open) {
      const std::set<std::string> words = words_in(parameter.expression);
      const auto is_needed = [&](const Parameter& other) {
        return &other != &parameter && words.contains(other.name);
      };
      (std::ranges::any_of(open, is_needed) ? waiting : ordered).push_back(parameter);
    }
    if (waiting.size() == open.size()) {  // A circle, which is reported where it is used.
      ordered.insert(ordered.end(), waiting.begin(), waiting.end());
      break;
    }
    open = std::move(waiting);
  }
  return ordered;
}

void pass_as_ngspice(const Card& card, const ElementContext& context, Element& instance,
                     Diagnostics& warnings) {
  const Subcircuit& cell = *instance.definition;
  std::vector<Parameter> assignments =
      card.parameters.empty() ? std::vector<Parameter>() : in_order_of_dependence(cell.parameters);
  for (const Parameter& parameter : card.parameters) {
    const auto declared = std::ranges::find(assignments, parameter.name, &Parameter::name);
    if (declared != assignments.end()) {
      *declared = parameter;
    } else if (parameter.name == "m" || !context.scope.sees(parameter.name)) {
      assignments.push_back(parameter);
    } else {
      warnings.push_back({Code::argument_ignored, parameter.where,
                          fmt::format("'{}' declares no parameter '{}', so ngspice ignores this value",
                                      cell.name, parameter.name)});
    }
  }
  std::stable_partition(assignments.begin(), assignments.end(),
                        [](const Parameter& p) { return parse_spice_number(p.expression).has_value(); });

  const std::vector<Parameter> none;
  ParameterScope inside(none, &context.scope);
  for (const Parameter& parameter : assignments) {
    const auto value = [&] { return inside.evaluate(parameter.expression, parameter.where); };
    if (std::ranges::count(card.parameters, parameter.name, &Parameter::name) == 0) {
      DiagnosticLog().attempt(
          [&] { inside.set(parameter.name, value()); });  // Nothing may need this default.
      continue;
    }
    if (!instance.arguments.contains(parameter.name)) instance.arguments.emplace(parameter.name, value());
    inside.set(parameter.name, instance.arguments.at(parameter.name));
  }
  for (const std::string& name : cell.outer_names) {
    if (name != "m" && context.scope.sees_below_the_file(name))
      instance.arguments[inherited_mark + name] = context.scope.evaluate(name, instance.where);
  }
}

void pass_by_value(const Card& card, const ElementContext& context, Element& instance) {
  ParameterScope own(card.parameters, &context.scope);
  for (const Parameter& parameter : card.parameters) {
    if (instance.arguments.contains(parameter.name)) continue;
    try {
      instance.arguments[parameter.name] = context.scope.evaluate(parameter.expression, parameter.where);
    } catch (const Failure&) {
      instance.arguments[parameter.name] = own.evaluate(parameter.name, parameter.where);
    }
  }
}

}  // namespace

void pass_arguments(const Card& card, const ElementContext& context, const Sizes& overrides,
                    Element& instance, Diagnostics& warnings) {
  const Subcircuit& cell = *instance.definition;
  const bool is_ngspice = context.deck.dialect == Dialect::ngspice;
  instance.arguments = overrides;
  is_ngspice ? pass_as_ngspice(card, context, instance, warnings) : pass_by_value(card, context, instance);

  const auto m = instance.arguments.find("m");
  if (m == instance.arguments.end()) return;
  const auto written = std::ranges::find(card.parameters, "m", &Parameter::name);
  const Location& where = written == card.parameters.end() ? instance.where : written->where;
  if (!is_ngspice || !cell.declares("m")) {
    instance.copies = whole_count(m->second, "m", instance.name, where);
    if (!is_ngspice || !cell.used_names.contains("m")) instance.arguments.erase(m);
  } else if (m->second != 1 && !cell.used_names.contains("m")) {
    warnings.push_back(
        {Code::count_ignored, where,
         fmt::format(
             "'{}' declares m and never uses it, so m={:g} makes no copies in ngspice, and none are drawn",
             cell.name, m->second),
         "remove m from the .subckt line, or multiply its devices with m={m}"});
  }
}

}  // namespace cairo
