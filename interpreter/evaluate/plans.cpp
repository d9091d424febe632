#include "interpreter/evaluate/plans.hpp"

#include <limits>

#include "core/text/strings.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {
namespace {

/// A value typed for a parameter must have the unit of its default.
void require_unit_of(const Value& fallback, const Value& given, const Word& name, const std::string& typed) {
  const auto* wanted = fallback.as<Quantity>();
  if (wanted == nullptr) return;
  if (given.as<Quantity>() != nullptr && given.as<Quantity>()->dimension == wanted->dimension) return;
  fail_with_hint(
      Code::wrong_unit, name.where,
      fmt::format("'{}' must be {}, but is set to '{}'", name.text, describe(wanted->dimension), typed),
      fmt::format("write it like {}={}", name.text, to_string(*wanted, 3)));
}

}  // namespace

const std::vector<std::string>& plan_function_names() {
  static const std::vector<std::string> names{"operate", "probe",    "set_value", "bias",  "wiring", "vary",
                                              "require", "measured", "open_loop", "bench", "report"};
  return names;
}

Value Evaluator::call_plan_function(const std::string& name, const Call& call) {
  if (!in_plan_)
    fail_with_hint(Code::misplaced_statement, call.where, fmt::format("'{}' works only in a plan", name),
                   "docs/sizing.md shows how to write one");
  return host_ == nullptr ? Value{value::Unknown{}} : host_->call(name, call, defining_);
}

std::vector<std::pair<std::string, Value>> Evaluator::run_plan(const syntax::Definition& plan,
                                                               PlanHost* host) {
  constexpr double not_known = std::numeric_limits<double>::quiet_NaN();
  const auto length = [&](Length DeviceType::*size) {
    if (is_check()) return Value{Quantity{not_known, dimension::length}};
    return make_length(max(tech().generic("nmos").*size, tech().generic("pmos").*size));
  };
  // Outside a plan, "process" stays a bare word, which a template may use for a net.
  technology_scope_.values["process"] = make_record(
      {{"supply", {Quantity{is_check() ? not_known : tech().simulation.supply, dimension::voltage}}},
       {"min_length", length(&DeviceType::min_length)},
       {"min_width", length(&DeviceType::min_width)}});
  const Override<bool> inside(in_plan_, true);
  const Override<PlanHost*> hosted(host_, host);
  steps_ = 0;

  Call call{.where = plan.name.where};
  std::vector<std::pair<std::string, Value>> values;
  Scope earlier{&global_scope_};
  for (const syntax::Definition::Parameter& parameter : plan.parameters) {
    const Override<Scope*> seeing(scope_, &earlier);
    const Word& name = parameter.name;
    const auto typed = inputs_.parameters.find(name.text);
    Value value = parameter.fallback ? value_of(*parameter.fallback) : Value{value::Unknown{}};
    if (typed != inputs_.parameters.end()) {
      require_unit_of(value, typed_value(typed->second), name, typed->second);
      value = typed_value(typed->second);
    } else if (!parameter.fallback && !is_check()) {
      fail_with_hint(Code::bad_arguments, name.where,
                     fmt::format("the plan needs a value for '{}'", name.text),
                     fmt::format("give it with --set {}=VALUE", name.text));
    }
    define(name, value);
    call.named.add(name, {value, name.where});
    values.emplace_back(name.text, std::move(value));
  }
  run_body({&plan}, call);
  return values;
}

const syntax::Definition* top_plan(const Program& program, std::string_view subcircuit) {
  const std::vector<const syntax::Definition*> plans = program.own_plans();
  for (const syntax::Definition* plan : plans) {
    if (equal_ignoring_case(plan->name.text, subcircuit)) return plan;
  }
  return plans.empty() ? nullptr : plans.back();
}

PlanRunner::PlanRunner(const Program& program, const syntax::Definition& plan, const Inputs& inputs)
    : plan_(plan), evaluator_(std::make_unique<Evaluator>(program, inputs, log_)) {
  log_.throw_if_errors();
}

PlanRunner::~PlanRunner() = default;

std::vector<std::pair<std::string, Value>> PlanRunner::run(PlanHost& host) {
  return evaluator_->run_plan(plan_, &host);
}

}  // namespace cairo
