#include "flows/sizing/plan_run.hpp"

#include "core/text/strings.hpp"
#include "flows/sizing/small_signal.hpp"

namespace cairo {
namespace {

void require_form(bool holds, const Call& call, const char* example) {
  if (!holds)
    fail_with_hint(Code::bad_arguments, call.where, "these arguments do not fit",
                   fmt::format("write it like {}", example));
}

Quantity number(const Operand& operand) {
  if (operand.value.as<Quantity>() == nullptr) reject(operand, "a number");
  return *operand.value.as<Quantity>();
}

}  // namespace

std::optional<double> positive_option(const Call& call, const std::string& name, const Dimension& dimension) {
  const Operand* given = call.named.find(name);
  const std::optional<double> value = given == nullptr ? std::nullopt : to_number(*given, dimension);
  if (value && *value <= 0)
    fail(Code::bad_value, given->where, "'{}' must be above zero, but is {}", name,
         to_string({*value, dimension}, 3));
  return value;
}

Value PlanRun::call(const std::string& function, const Call& arguments, const Word* result_name) {
  if (function == "operate" || function == "probe") return operate(arguments, function == "operate");
  if (function == "set_value") return set_value(arguments);
  if (function == "bias") return bias(arguments);
  if (function == "wiring") return wiring(arguments);
  if (function == "vary") return vary(arguments, result_name);
  if (function == "require") return require(arguments);
  if (function == "measured") return measured(arguments);
  if (function == "open_loop") return open_loop(arguments);
  return function == "bench" ? bench(arguments) : report(arguments);
}

size_t PlanRun::element(const Operand& operand) const {
  const Circuit& circuit = context_.circuit;
  const std::string name = to_word(operand).value_or("");
  const int index = circuit.find_element(context_.aliases.contains(name) ? context_.aliases.at(name) : name);
  if (index < 0)
    fail_with_hint(Code::missing_device, operand.where,
                   fmt::format("'{}' has no device '{}'", circuit.name, name),
                   suggestion(name, names_of(circuit.elements)));
  return static_cast<size_t>(index);
}

std::vector<size_t> PlanRun::elements(const Call& call) const {
  const Operand& first = call.positional[0];
  const auto* list = first.value.as<value::List>();
  if (list == nullptr || (*list)->empty()) return {element(first)};
  std::vector<size_t> found;
  for (const Value& item : **list) found.push_back(element({item, first.where}));
  return found;
}

NetId PlanRun::net(const Word& name) const {
  const Circuit& circuit = context_.circuit;
  const NetId id =
      circuit.find_net(context_.aliases.contains(name.text) ? context_.aliases.at(name.text) : name.text);
  if (id == no_net)
    fail_with_hint(Code::missing_net, name.where,
                   fmt::format("'{}' has no net '{}'", circuit.name, name.text),
                   suggestion(name.text, circuit.nets));
  return id;
}

NetId PlanRun::net(const Operand& operand) const {
  return net(Word{to_word(operand).value_or(""), operand.where});
}

NetId PlanRun::port(const Word& name) const {
  if (!context_.circuit.is_port(net(name))) fail(Code::bad_plan, name.where, "'{}' is not a port", name.text);
  return net(name);
}

double PlanRun::corrected(Estimate estimate) {
  return feedback_.corrected(proposal.estimates.emplace_back(std::move(estimate)));
}

Value PlanRun::set_value(const Call& call) {
  require_form(call.positional.size() == 2 && call.named.entries().empty(), call, "set_value(CC, 2pF)");
  for (const size_t index : elements(call)) {
    const Element& passive = context_.circuit.elements[index];
    if (passive.value == 0)
      fail(Code::bad_plan, call.where, "{} is not a resistor or a capacitor that the netlist gives by value",
           passive.name);
    const bool is_resistor = passive.kind == DeviceKind::resistor;
    const double value =
        to_number(call.positional[1], is_resistor ? dimension::resistance : dimension::capacitance)
            .value_or(0);
    if (value <= 0) fail(Code::bad_value, call.positional[1].where, "the value must be above zero");
    proposal.passives[index] = value;
  }
  return {};
}

Value PlanRun::bias(const Call& call) {
  require_form(call.positional.empty(), call, "bias(vdd: 1.8V, ibias: 10uA)");
  for (const auto& [name, operand] : call.named.entries()) {
    const Quantity level = number(operand);
    if (level.dimension != dimension::voltage && level.dimension != dimension::current)
      reject(operand, "a voltage or a current");
    proposal.biases[port(name)] = level;
  }
  return {};
}

Value PlanRun::wiring(const Call& call) const {
  require_form(call.positional.size() == 1 && call.named.entries().empty(), call, "wiring(out)");
  const NetId id = net(call.positional[0]);
  double farads = 0;
  for (const LayoutFeedback::Capacitor& capacitor : feedback_.wiring)
    farads += capacitor.a == id || capacitor.b == id ? capacitor.farads : 0;
  return {Quantity{farads, dimension::capacitance}};
}

Value PlanRun::vary(const Call& call, const Word* name) {
  constexpr size_t most_knobs = 3;
  require_form(name != nullptr && call.positional.size() == 2 && call.named.entries().empty(), call,
               "let current = vary(1uA, 1mA)");
  const Quantity best = number(call.positional[0]);
  const Quantity last{to_number(call.positional[1], best.dimension).value_or(0), best.dimension};
  if (best.value <= 0 || last.value <= 0) fail(Code::bad_value, call.where, "both ends must be above zero");
  if (std::ranges::count(proposal.knobs, name->text, &Knob::name) > 0)
    fail(Code::duplicate_name, name->where, "'{}' is varied twice", name->text);
  if (proposal.knobs.size() == most_knobs)
    fail(Code::limit_exceeded, call.where, "a plan may vary at most {} values", most_knobs);
  const auto position = positions_.find(name->text);
  proposal.knobs.push_back(
      {name->text, best, last, position == positions_.end() ? other_position_ : position->second});
  return {proposal.knobs.back().value()};
}

Value PlanRun::require(const Call& call) {
  const Operand* least = call.named.find("at_least");
  const Operand* most = call.named.find("at_most");
  const Operand* by = call.named.find("by");
  const auto& entries = call.named.entries();
  require_form(call.positional.empty() && (least == nullptr) != (most == nullptr) &&
                   entries.size() == (by == nullptr ? 2U : 3U) && &entries[0].second != least &&
                   &entries[0].second != most && &entries[0].second != by,
               call, "require(gbw: response.gbw, at_least: 10MHz, by: current)");
  const Operand& limit = least != nullptr ? *least : *most;
  Goal goal{.name = entries[0].first, .value = number(entries[0].second), .is_lower_limit = least != nullptr};
  goal.target = to_number(limit, goal.value.dimension).value_or(0);
  if (goal.target == 0) fail(Code::bad_value, limit.where, "a limit cannot be zero");
  if (by != nullptr) {
    goal.knob = by->word != nullptr ? *by->word : to_word(*by).value_or("");
    choose(goal.knob, by->where, names_of(proposal.knobs));
  }
  proposal.goals.push_back(std::move(goal));
  return {};
}

Value PlanRun::measured(const Call& call) {
  require_form(call.positional.empty() && call.named.entries().size() == 1, call,
               "measured(delay: estimate)");
  const auto& entry = call.named.entries()[0];
  const Quantity estimate = number(entry.second);
  return {Quantity{corrected({entry.first, estimate.value, estimate.dimension != dimension::angle}),
                   estimate.dimension}};
}

Value PlanRun::open_loop(const Call& call) {
  call.named.allow({"load", "level", "common_mode"}, "'open_loop'");
  const Operand* common_mode = call.named.find("common_mode");
  const size_t count = call.positional.size();
  require_form(call.named.find("load") != nullptr && (count == 4 || (count == 3 && common_mode == nullptr)),
               call, "open_loop(inp, inn, out, load: 1pF)");
  const auto port_at = [&](const Operand& operand) {
    return port({to_word(operand).value_or(""), operand.where});
  };
  Amplifier amplifier{.where = call.where,
                      .plus = port_at(call.positional[0]),
                      .minus = port_at(call.positional[1]),
                      .out = port_at(call.positional[2]),
                      .out_minus = count == 4 ? port_at(call.positional[3]) : no_net,
                      .common_mode_input = common_mode != nullptr ? port_at(*common_mode) : no_net,
                      .load = positive_option(call, "load", dimension::capacitance).value_or(0)};
  for (const NetId id : context_.circuit.ports()) {
    const bool is_driven =
        id == amplifier.minus || id == amplifier.out || id == amplifier.out_minus || id == context_.substrate;
    const bool needs_volts = id == amplifier.plus || id == amplifier.common_mode_input;
    if (is_driven || (proposal.biases.contains(id) &&
                      (!needs_volts || proposal.biases[id].dimension == dimension::voltage)))
      continue;
    fail_with_hint(Code::bad_plan, call.where,
                   fmt::format("the port '{}' has no bias{}", context_.circuit.net_name(id),
                               needs_volts ? " voltage" : ""),
                   "give it with bias(...) before open_loop");
  }
  amplifier.level =
      positive_option(call, "level", dimension::voltage).value_or(proposal.biases[amplifier.plus].value);
  proposal.amplifier = amplifier;

  const LoopFigures figures = SmallSignal(context_, proposal, feedback_).figures();
  return make_record(
      {{"gbw", {Quantity{corrected({{"gbw", call.where}, figures.gbw}), dimension::frequency}}},
       {"pm", {Quantity{corrected({{"pm", call.where}, figures.pm, false}), dimension::angle}}},
       {"gain", {Quantity{corrected({{"gain", call.where}, figures.gain_db, false})}}}});
}

Value PlanRun::bench(const Call& call) {
  require_form(call.positional.size() == 1 && call.positional[0].value.as<std::string>() != nullptr, call,
               "bench(\"settling.spice\", cload: 1pF)");
  const std::filesystem::path folder = std::filesystem::path(call.where.file->name).parent_path();
  proposal.bench = {folder / to_text(call.positional[0]), call.where};
  for (const auto& [name, operand] : call.named.entries())
    proposal.bench->parameters[name.text] = number(operand).value;
  return {};
}

Value PlanRun::report(const Call& call) {
  require_form(call.positional.empty(), call, "report(boost: capacitance)");
  for (const auto& [name, operand] : call.named.entries())
    proposal.reported.emplace_back(name.text, number(operand));
  return {};
}

}  // namespace cairo
