#include "flows/budget/budget_report.hpp"

#include "formats/json.hpp"
#include "interpreter/parse/amend.hpp"

namespace cairo {
namespace {

using Kind = Parasitic::Kind;

/// Rounded up, so that the layout that gave a bound keeps it.
std::string limit_text(double value, const char* unit) {
  return fmt::format("{:.3f}{}", std::floor(value * 1e3 + 1) / 1e3, unit);
}

/// A bound on a net's capacitance moves it to the inside of a stack, and the saved template must not change
/// the layout.
bool would_restack(const Module& module, const std::string& net) {
  const NetId id = module.circuit.find_net(net);
  const auto is_its_stack = [&](const Device& device) {
    return device.kind != nullptr && device.kind->name == "stack" && std::ranges::count(device.nets, id) > 0;
  };
  return module.intent(id).net_class != NetClass::sensitive &&
         std::ranges::any_of(module.devices, is_its_stack);
}

std::string allowed_text(const DriftLimits& limits, size_t measure) {
  std::string text;
  for (const DriftLimit& limit : limits.limits) {
    if (limit.index == measure)
      text += fmt::format("{}{:+.3g}", text.empty() ? "" : " ", limit.sign * limit.amount);
  }
  return text;
}

/// The greatest share of any allowance that the term uses.
double share_used(const TermBound& entry, const DriftLimits& limits) {
  double most = 0;
  for (const DriftLimit& limit : limits.limits)
    most = std::max(most, limit.sign * entry.term->sensitivities[limit.index] * entry.value / limit.amount);
  return most;
}

}  // namespace

std::vector<std::string> bound_lines(const Snapshot& layout, const std::vector<TermBound>& bounds) {
  // A statement may stand for several terms, and then it takes the least room among them.
  struct Stated {
    double value;
    double room;
    const char* ending;
  };
  std::map<std::string, Stated> stated;
  const auto is_in_top = [&](const std::string& net) {
    return layout.module().circuit.find_net(net) != no_net;
  };
  for (const TermBound& entry : bounds) {
    const Term& term = *entry.term;
    const auto state = [&](const std::string& net, const std::string& setting, double value,
                           const char* ending) {
      const double room = entry.bound - entry.value;
      Stated& known = stated
                          .try_emplace(fmt::format("net {} with {}", in_quotes(net), setting),
                                       Stated{value, room, ending})
                          .first->second;
      known.room = std::min(known.room, room);
    };
    if (!is_in_top(term.first.net) || !is_in_top(term.second.net)) continue;
    if (term.form == Term::Form::excess) {
      const auto [a, b] = std::minmax(term.first.net, term.second.net);
      if (term.first.kind == Kind::ground)
        state(a, fmt::format("max_mismatch: [{}, ", in_quotes(b)),
              std::abs(layout.net(a).total_ff() - layout.net(b).total_ff()), "fF]");
      continue;
    }
    for (const Parasitic& part : {term.first, term.second}) {
      const NetParasitics& net = layout.net(part.net);
      if (part.kind == Kind::ground && !would_restack(layout.module(), part.net))
        state(part.net, "max_capacitance: ", net.total_ff(), "fF");
      if (part.kind == Kind::resistance) state(part.net, "max_resistance: ", net.max_ohms(), "Ohm");
      if (part.kind == Kind::coupling && is_in_top(part.other))
        state(part.net, fmt::format("max_coupling: [{}, ", in_quotes(part.other)),
              net.coupling_to(layout.module().circuit.find_net(part.other)), "fF]");
    }
  }
  std::vector<std::string> lines;
  lines.reserve(stated.size());
  for (const auto& [start, limit] : stated)
    lines.push_back(start + limit_text(limit.value + limit.room, limit.ending));
  return lines;
}

std::string budget_summary(const BudgetOutcome& outcome) {
  constexpr size_t most_shown = 12;
  std::string text = fmt::format("{:<12} {:>11} {:>19} {:>11} {:>11} {:>11} {:>11}\n", "drift of", "nominal",
                                 "allowed", "plain", "predicted", "simulated", "cut down");
  for (size_t i = 0; i < outcome.nominal.size(); ++i) {
    text += fmt::format("{:<12} {:>11.4g} {:>19} {:>+11.3g} {:>+11.3g} {:>+11.3g} {:>+11.3g}\n",
                        outcome.limits.measures[i].text, outcome.nominal[i], allowed_text(outcome.limits, i),
                        outcome.plain.drift[i], outcome.predicted_drift[i], outcome.steered.drift[i],
                        outcome.reduced_drift[i]);
  }
  std::vector<TermBound> bounds = outcome.bounds;
  std::ranges::stable_sort(bounds, std::greater(),
                           [&](const TermBound& entry) { return share_used(entry, outcome.limits); });
  bounds.resize(std::min(bounds.size(), most_shown));
  const ParasiticValues plain = outcome.model.values(*outcome.plain.layout);
  text += fmt::format("\n{:<36} {:>4} {:>9} {:>9} {:>9} {:>13}\n", "parasitic", "", "plain", "actual",
                      "bound", "of allowance");
  for (const TermBound& entry : bounds) {
    text += fmt::format("{:<36} {:>4} {:>9.3f} {:>9.3f} {:>9.3f} {:>12.0f}%\n", entry.term->label(),
                        entry.term->first.unit(), entry.term->value(plain), entry.value, entry.bound,
                        100 * share_used(entry, outcome.limits));
  }
  return text + fmt::format(
                    "{} of {} terms have a bound, and the report lists them all. The cut-down netlist leaves "
                    "out {} of {} parasitics.\n",
                    outcome.bounds.size(), outcome.model.terms().size(), outcome.dropped,
                    outcome.model.sensitivities().size());
}

std::string with_budget(const std::string& report, const BudgetOutcome& outcome) {
  const ParasiticValues plain = outcome.model.values(*outcome.plain.layout);
  Json budget{{"measures", Json::object()},
              {"steering", lines_of(outcome.steered.steering)},
              {"bounds", Json::array()}};
  for (size_t i = 0; i < outcome.nominal.size(); ++i) {
    budget["measures"][outcome.limits.measures[i].text] = {{"nominal", outcome.nominal[i]},
                                                           {"plain_drift", outcome.plain.drift[i]},
                                                           {"predicted_drift", outcome.predicted_drift[i]},
                                                           {"simulated_drift", outcome.steered.drift[i]},
                                                           {"cut_down_drift", outcome.reduced_drift[i]}};
  }
  for (const DriftLimit& limit : outcome.limits.limits)
    budget["measures"][limit.measure.text][limit.sign > 0 ? "allowed_rise" : "allowed_fall"] = limit.amount;
  for (const TermBound& entry : outcome.bounds) {
    Json row{{"parasitic", entry.term->label()},
             {"unit", entry.term->first.unit()},
             {"plain", entry.term->value(plain)},
             {"actual", entry.value},
             {"bound", entry.bound}};
    for (size_t i = 0; i < outcome.nominal.size(); ++i)
      row["sensitivity"][outcome.limits.measures[i].text] = entry.term->sensitivities[i];
    budget["bounds"].push_back(std::move(row));
  }
  Json whole = Json::parse(report);
  whole["budget"] = std::move(budget);
  return json_text(whole, 3);
}

}  // namespace cairo
