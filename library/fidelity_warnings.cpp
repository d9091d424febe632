// Where the drawn circuit departs from the netlist, or where a choice was made for the user, a warning says
// so.

#include <algorithm>

#include "core/technology/finger_drift.hpp"
#include "core/text/strings.hpp"
#include "interpreter/floorplan/equal_units.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

std::string some_of(std::vector<std::string> items) {
  constexpr size_t most_listed = 6;
  if (items.size() <= most_listed) return joined(items);
  const size_t rest = items.size() - most_listed;
  items.resize(most_listed);
  return fmt::format("{} and {} more", joined(items), rest);
}

void warn_of_changed_currents(const Extracted& extracted, const std::vector<Drawn>& elements,
                              DiagnosticLog& log) {
  std::vector<std::tuple<double, std::string, const Element*>> unstated;
  std::set<const Element*> seen;
  for (const Drawn& drawn : elements) {
    const Element& element = *extracted.elements.at(drawn.name);
    if (element.kind != DeviceKind::mos || !unit_key(element) || !seen.insert(&element).second) continue;
    const std::optional<double> change = current_change_percent(extracted.tech, element, drawn.device);
    if (change && *change <= most_current_change_percent) continue;
    const std::string amount =
        change ? fmt::format("up to {:.2g}%", std::min(*change, 99.0)) : "an amount that is not known";
    if (!element.states_fingers) {
      unstated.emplace_back(change.value_or(0),
                            change ? fmt::format("{} ({})", drawn.name, amount) : drawn.name, &element);
      continue;
    }
    log.add({Code::current_changed, element.where,
             fmt::format(
                 "the fingers of {} are {:g} um wide in place of {:g} um, which changes its current by {}",
                 drawn.name, drawn.device.width.um() / drawn.device.fingers,
                 element.width.um() / element.fingers, amount),
             "the taps, or the template's generator and options, rule out the stated width; simulate with "
             "the one drawn"});
  }
  if (unstated.empty()) return;
  std::ranges::stable_sort(unstated, std::greater(), [](const auto& entry) { return std::get<0>(entry); });
  std::vector<std::string> names;
  names.reserve(unstated.size());
  for (const auto& entry : unstated) names.push_back(std::get<1>(entry));
  log.add({Code::current_changed, std::get<2>(unstated[0])->where,
           "with no finger count stated, folding changes the current of " + some_of(names)});
}

void warn_of_unequal_drawing(const Extracted& extracted, const std::vector<Drawn>& elements,
                             DiagnosticLog& log) {
  std::map<UnitKey, const Drawn*> first_of;
  std::set<UnitKey> reported;
  const auto pieces = [&](const Drawn& drawn) {
    return std::pair(drawn.segments, drawn.device.fingers / drawn.device.parallel_chains);
  };
  for (const Drawn& drawn : elements) {
    const Element& element = *extracted.elements.at(drawn.name);
    const std::optional<UnitKey> key = unit_key(element);
    if (!key || (element.kind != DeviceKind::mos && element.kind != DeviceKind::resistor)) continue;
    const Drawn& first = *first_of.try_emplace(*key, &drawn).first->second;
    const bool is_mos = element.kind == DeviceKind::mos;
    const auto count = [&](const Drawn& d) { return is_mos ? pieces(d).second : pieces(d).first; };
    if (count(first) == count(drawn) || !reported.insert(*key).second) continue;
    log.add({Code::drawn_unequal, element.where,
             fmt::format("{} and {} are equal, but have {} and {} {}", first.name, drawn.name, count(first),
                         count(drawn), is_mos ? "fingers" : "segments")});
  }
}

void tell_of_wells(const Extracted& extracted, bool were_named, const Location& where, DiagnosticLog& log) {
  std::map<NetId, std::vector<std::string>> by_supply;
  for (const auto& [ground, supply] : extracted.isolated)
    by_supply[supply].push_back("'" + extracted.name(ground) + "'");
  const std::string substrate =
      extracted.substrate == no_net ? "no net" : "'" + extracted.name(extracted.substrate) + "'";
  std::string text;
  for (const auto& [supply, grounds] : by_supply) {
    if (supply == no_net) {
      log.add({Code::substrate_shared, where,
               fmt::format("no deep well can hold some devices on {}, so they lie in the substrate, which is "
                           "on {}, inside a cut for LVS",
                           some_of(grounds), substrate)});
    } else {
      text += fmt::format("; deep wells on '{}' hold the p-wells of {}", extracted.name(supply),
                          some_of(grounds));
    }
  }
  if (!text.empty() && !were_named)
    log.add({Code::wells_chosen, where, "the substrate is on " + substrate + text});
}

}  // namespace

Diagnostics fidelity_warnings(const Result::State& result) {
  const Extracted extracted = result.extracted();
  const std::vector<Drawn> elements = drawn_elements(result.flat);
  const Module& top = *result.evaluation.top;
  DiagnosticLog log;
  tell_of_wells(extracted, top.wells.was_named, top.circuit.where, log);
  if (result.evaluation.refolding == Refolding::faithful) warn_of_changed_currents(extracted, elements, log);
  warn_of_unequal_drawing(extracted, elements, log);
  return log.entries();
}

}  // namespace cairo
