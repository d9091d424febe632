#include "interpreter/evaluate/evaluate.hpp"

#include <algorithm>
#include <limits>

#include "core/netlist/supply_names.hpp"
#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "interpreter/evaluate/evaluator.hpp"

namespace cairo {

namespace {

void warn_of_supplies_without_pins(Circuit& top) {
  ByNet<bool> is_fed(top.nets.size());
  ByNet<const Element*> first_user(top.nets.size());
  for (const Element& element : top.elements) {
    for (const TerminalId i : element.nets.ids()) {
      if (element.nets[i] == no_net) continue;
      const NetId net = element.nets[i];
      const bool is_mos = element.kind == DeviceKind::mos;
      // Something may switch or regulate it.
      if (element.kind == DeviceKind::cell ||
          (is_mos && i != pin::bulk && element.nets[pin::bulk] != element.nets[i] && i != pin::gate))
        is_fed[net] = true;
      if (is_mos && i == pin::bulk && first_user[net] == nullptr) first_user[net] = &element;
    }
  }
  for (const NetId net : IdRange<NetId>{top.port_count, top.nets.size()}) {
    const std::string& name = top.nets[net];
    if (first_user[net] == nullptr || is_fed[net] || !(names_a_ground(name) || names_a_power_supply(name)))
      continue;
    top.warnings.push_back(
        {Code::supply_not_a_port, first_user[net]->where,
         fmt::format("the supply '{}' is not a port of '{}', so it gets no pin", name, top.name)});
  }
}

/// A mesh starts at a pin of the top cell, on a metal that the router leaves free. Elsewhere the option
/// lapses, so that the template can be reused.
void settle_meshes(Module& module, const Technology& tech, bool is_top, DiagnosticLog& log) {
  for (const NetId net : module.intents.ids()) {
    NetIntent& intent = module.intents[net];
    intent.has_mesh = intent.has_mesh && is_top && std::ssize(tech.metals) > tech.top_routing_metal;
    if (!intent.has_mesh || module.circuit.is_port(net)) continue;
    log.add({Code::missing_net, intent.where,
             fmt::format("'{}' is not a port of '{}'", module.circuit.net_name(net), module.circuit.name),
             "only a net on the .subckt line can have a mesh"});
  }
}

}  // namespace

Evaluator::Evaluator(const Program& program, const Inputs& inputs, DiagnosticLog& log)
    : program_(program), inputs_(inputs), log_(log) {
  if (!is_check() && inputs.deck != nullptr) {
    circuits_ = std::make_unique<CircuitTree>(*inputs.deck, tech(), inputs.sizes);
    planner_ = std::make_unique<WellPlanner>(tech(), *circuits_, inputs.libraries);
  }
  define_technology_names();
  for (const syntax::Block& file : program_.files) run(file);
}

void Evaluator::define_technology_names() {
  auto& names = technology_scope_.values;
  names["aspect"] = {Quantity{is_check() ? std::numeric_limits<double>::quiet_NaN() : inputs_.aspect}};
  if (is_check()) {
    names["pitch"] = names["grid"] = {Quantity{std::numeric_limits<double>::quiet_NaN(), dimension::length}};
    for (const char* layer : {"poly", "li", "m1", "m2", "m3", "m4", "m5", "m6", "m7", "m8", "m9"})
      names[layer] = {value::Layer{layer}};
    return;
  }
  names["pitch"] = make_length(routing_pitch(tech()));
  names["grid"] = make_length(tech().grid);
  for (const LayerId id : tech().stack) {
    if (id != tech().diffusion) names[tech()[id].name] = {value::Layer{tech()[id].name, id}};
  }
}

void Evaluator::count_step(const Location& where, size_t steps) {
  constexpr size_t most_steps = 5'000'000;
  steps_ += steps;
  if (steps_ > most_steps)
    fail(Code::limit_exceeded, where, "the template is still running after {} steps", most_steps);
}

ModuleBuilder& Evaluator::builder(const Location& where) {
  if (builder_ == nullptr) fail(Code::misplaced_statement, where, "this makes sense only inside a module");
  return *builder_;
}

std::shared_ptr<const Module> Evaluator::run_cell(const value::Callable& callable, const Call& call,
                                                  Circuit circuit, bool is_top,
                                                  const std::optional<Surroundings>& surroundings) {
  for (const Diagnostic& warning : circuit.warnings) log_.add(warning);
  ModuleBuilder cell(std::move(circuit), callable.definition->name.where, !is_check());
  if (is_top) {
    for (const auto& [from, to] : inputs_.aliases) cell.alias(from, to);
  }
  if (surroundings) cell.fix_wells(planner_->plan_within(cell.circuit(), *surroundings));
  if (is_top && !inputs_.is_under_a_caller && !is_check())
    cell.well_choices = well_choices_in(cell.circuit(), inputs_);
  const Override<ModuleBuilder*> inside(builder_, &cell);
  run_body(callable, call);
  if (!is_top || !inputs_.is_partial) cell.check_complete(log_);
  if (!is_check()) settle_meshes(cell.module(), tech(), is_top && !inputs_.is_in_a_tile, log_);
  if (is_check() || log_.has_errors()) return std::make_shared<const Module>(std::move(cell.module()));
  return std::make_shared<const Module>(bind_devices(cell, inputs_, *planner_, log_));
}

std::shared_ptr<const Module> Evaluator::run_top(const syntax::Definition& definition) {
  Call call{.where = definition.name.where};
  for (const syntax::Definition::Parameter& parameter : definition.parameters) {
    const auto typed = inputs_.parameters.find(parameter.name.text);
    if (typed != inputs_.parameters.end()) {
      call.named.add(parameter.name, {typed_value(typed->second), parameter.name.where});
    } else if (is_check() && !parameter.fallback) {
      call.named.add(parameter.name, {{value::Unknown{}}, parameter.name.where});
    }
  }
  Circuit circuit = is_check()
                        ? Circuit{}
                        : elaborate(*inputs_.deck, *inputs_.subcircuit, tech(), inputs_.sizes, inputs_.sizes);
  for (Element& element : circuit.elements) {
    if (const auto amps = inputs_.currents.find(element.name); amps != inputs_.currents.end())
      element.amps = amps->second;
  }
  warn_of_supplies_without_pins(circuit);
  return run_cell({&definition}, call, std::move(circuit), true, inputs_.surroundings);
}

const syntax::Definition& top_module(const Program& program, std::string_view subcircuit) {
  const std::vector<const syntax::Definition*> modules = program.own_modules();
  if (modules.empty())
    fail_with_hint(Code::syntax, locate(program.sources.back(), 1), "the template defines no module",
                   "start with: module name { ... }");
  for (const syntax::Definition* module : modules) {
    if (equal_ignoring_case(module->name.text, subcircuit)) return *module;
  }
  return *modules.back();
}

WellChoices well_choices_in(const Circuit& top, const Inputs& inputs) {
  const auto find = [&](const std::string& name) {
    if (name.empty() || top.find_net(name) != no_net) return name.empty() ? no_net : top.find_net(name);
    fail_with_hint(Code::missing_net, top.where, fmt::format("'{}' has no net '{}'", top.name, name),
                   suggestion(name, top.nets));
  };
  return {find(inputs.substrate_net), find(inputs.deep_well_net), true};
}

Evaluation evaluate(const Program& program, const Inputs& inputs) {
  DiagnosticLog log;
  for (const Diagnostic& warning : inputs.deck->warnings) log.add(warning);
  Evaluation result;
  log.attempt([&] {
    result.top = Evaluator(program, inputs, log).run_top(top_module(program, inputs.subcircuit->name));
  });
  log.throw_if_errors();
  result.warnings = log.entries();
  result.refolding = inputs.refolding;
  return result;
}

void check_program(const Program& program) {
  DiagnosticLog log;
  log.attempt([&] { lint(program); });
  const Diagnostics from_text = log.entries();

  DiagnosticLog trial;
  const Inputs nothing;
  trial.attempt([&] {
    Evaluator evaluator(program, nothing, trial);
    for (const syntax::Definition* module : program.own_modules())
      trial.attempt([&] { evaluator.run_top(*module); });
    for (const syntax::Definition* plan : program.own_plans())
      trial.attempt([&] { evaluator.run_plan(*plan, nullptr); });
  });
  // The run stumbles over what the lint has already explained.
  for (const Diagnostic& found : trial.entries()) {
    const auto same_line = [&](const Diagnostic& d) {
      return d.where.file_and_line() == found.where.file_and_line();
    };
    if (std::ranges::none_of(from_text, same_line)) log.add(found);
  }
  if (program.files.back().empty()) log.attempt([&] { top_module(program, {}); });
  log.throw_if_errors();
}

}  // namespace cairo
