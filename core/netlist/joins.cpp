#include "core/netlist/joins.hpp"

#include <algorithm>

#include "core/netlist/expression.hpp"
#include "core/netlist/hierarchy.hpp"
#include "core/netlist/supply_names.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

bool has_word(const std::vector<std::string>& words, const std::string& word) {
  return std::ranges::any_of(words,
                             [&](const std::string& known) { return equal_ignoring_case(known, word); });
}

/// For a tap, whether it is one for a well. Its second net is the bulk.
std::optional<bool> tap_kind(const Card& card, const Technology& tech) {
  if (card.words.size() != 4) return std::nullopt;
  if (has_word(tech.well_tap_models, card.words[3].text)) return true;
  return has_word(tech.substrate_tap_models, card.words[3].text) ? std::optional(false) : std::nullopt;
}

void check_tap(const Card& tap, bool is_for_a_well, const Circuit& circuit, DiagnosticLog& log) {
  for (const Element& element : circuit.elements) {
    if (element.kind != DeviceKind::mos || element.type->mos.p_channel == is_for_a_well ||
        !equal_ignoring_case(element.reading.card->words[1 + pin::bulk.index()].text, tap.words[2].text))
      continue;
    return log.add({Code::bad_bulk, tap.words[2].where,
                    fmt::format("'{}' is the bulk of the {}-channel {}, but {} ties it to '{}' through {}",
                                tap.words[2].text, is_for_a_well ? 'n' : 'p', element.name, tap.words[0].text,
                                tap.words[1].text, is_for_a_well ? "an n-tap" : "a p-tap"),
                    is_for_a_well ? "an n-channel bulk is p-type; tie it with a p-tap"
                                  : "a p-channel bulk is a well; tie it with an n-tap"});
  }
}

/// Pairs of positions on a .subckt line.
using PortTies = std::vector<std::pair<size_t, size_t>>;

class Joiner {
 public:
  Joiner(const Deck& deck, const Technology& tech) : deck_(deck), tech_(tech) {}

  void join(const Subcircuit& cell, const std::vector<std::string>& globals, Circuit& circuit) {
    const auto rank = [&](const std::string& net) {
      const bool is_supply = names_a_ground(net) || names_a_power_supply(net);
      return std::pair(has_word(cell.ports, net) ? 2 : has_word(globals, net) ? 1 : 0, is_supply);
    };
    const auto join_two = [&](const Word& a, const Word& b) {
      std::string kept = circuit.surviving_name(a.text);
      std::string merged = circuit.surviving_name(b.text);
      if (equal_ignoring_case(kept, merged)) return;
      if (rank(merged) > rank(kept)) std::swap(kept, merged);
      circuit.join(merged, kept);
    };
    if (has_word(globals, "0") && rank("gnd").first == 1) circuit.join("gnd", "0");
    for (const Card& card : cell.cards) {
      const Subcircuit* called = callee(deck_, card);
      if (is_a_join(card, tech_)) {
        for (size_t i = 2; i < (card.kind == '.' ? card.words.size() : 3); ++i)
          join_two(card.words[1], card.words[i]);
      } else if (called != nullptr && called->ports.size() + 2 == card.words.size()) {
        for (const auto& [a, b] : ties_in(*called)) join_two(card.words[1 + a], card.words[1 + b]);
      }
    }
  }

 private:
  const PortTies& ties_in(const Subcircuit& cell) {
    const auto [entry, is_new] = ties_.try_emplace(&cell);
    if (!is_new) return entry->second;
    Circuit inside;
    join(cell, {}, inside);
    for (size_t i = 0; !inside.joined_nets.empty() && i < cell.ports.size(); ++i) {
      const auto kept =
          std::ranges::find(cell.ports, lower_case(inside.surviving_name(cell.ports[i])), lower_case);
      if (kept != cell.ports.end() && &*kept != &cell.ports[i])
        entry->second.emplace_back(kept - cell.ports.begin(), i);
    }
    return entry->second;
  }

  const Deck& deck_;
  const Technology& tech_;
  std::map<const Subcircuit*, PortTies> ties_;
};

/// A source of 0 V or a resistor of 0 ohms.
bool is_a_wire(const Card& card) {
  if ((card.kind != 'v' && card.kind != 'r') || card.words.size() < 3) return false;
  if (card.words.size() == 3) {
    return std::ranges::any_of(card.parameters, [&](const Parameter& p) {
      return p.name == (card.kind == 'r' ? "r" : "dc") && parse_spice_number(p.expression) == 0.0;
    });
  }
  const size_t value = card.kind == 'v' && equal_ignoring_case(card.words[3].text, "dc") ? 4 : 3;
  return card.words.size() == value + 1 && parse_spice_number(card.words[value].text) == 0.0;
}

}  // namespace

bool is_a_join(const Card& card, const Technology& tech) {
  return tap_kind(card, tech) || is_a_wire(card) || (card.kind == '.' && card.words[0].text == ".connect");
}

void join_nets(const Deck& deck, const Subcircuit& subcircuit, const std::vector<std::string>& globals,
               const Technology& tech, Circuit& circuit) {
  Joiner(deck, tech).join(subcircuit, globals, circuit);
  std::vector<std::string> taps;
  for (const Card& card : subcircuit.cards) {
    if (tap_kind(card, tech)) taps.push_back(card.words[0].text);
  }
  if (!taps.empty())
    circuit.warnings.push_back({Code::taps_redrawn, subcircuit.where,
                                fmt::format("the taps {} are read as plain connections", joined(taps))});
}

void check_bulks(const Subcircuit& subcircuit, const Circuit& circuit, const Technology& tech,
                 DiagnosticLog& log) {
  for (const Card& card : subcircuit.cards) {
    if (const std::optional<bool> is_for_a_well = tap_kind(card, tech))
      check_tap(card, *is_for_a_well, circuit, log);
  }
  ByNet<bool> is_tied(circuit.nets.size());
  for (const Element& element : circuit.elements) {
    for (const TerminalId i : element.nets.ids()) {
      if (element.nets[i] != no_net && (element.kind != DeviceKind::mos || i != pin::bulk))
        is_tied[element.nets[i]] = true;
    }
  }
  for (const Element& element : circuit.elements) {
    if (element.kind != DeviceKind::mos) continue;
    const NetId bulk = element.nets[pin::bulk];
    if (circuit.is_port(bulk) || is_tied[bulk]) continue;
    is_tied[bulk] = true;
    log.add({Code::bad_bulk, element.reading.card->words[1 + pin::bulk.index()].where,
             fmt::format("'{}', the {} of {}, is tied to nothing", circuit.net_name(bulk),
                         element.type->mos.p_channel ? "well" : "substrate", element.name)});
  }
}

}  // namespace cairo
