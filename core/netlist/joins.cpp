#include "core/netlist/joins.hpp"

#include <algorithm>

#include "core/netlist/hierarchy.hpp"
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
        !equal_ignoring_case(element.reading.card->words[1 + pin::bulk].text, tap.words[2].text))
      continue;
    return log.add({Code::bad_bulk, tap.words[2].where,
                    fmt::format("'{}' is the bulk of the {}-channel {}, but {} ties it to '{}' through {}",
                                tap.words[2].text, is_for_a_well ? 'n' : 'p', element.name, tap.words[0].text,
                                tap.words[1].text, is_for_a_well ? "an n-tap" : "a p-tap"),
                    is_for_a_well
                        ? "an n-channel bulk is the substrate; tie it to the lowest supply with a p-tap"
                        : "a p-channel bulk is a well; tie it with an n-tap"});
  }
}

}  // namespace

bool is_a_join(const Card& card, const Technology& tech) {
  return tap_kind(card, tech) || is_ammeter(card) || (card.kind == '.' && card.words[0].text == ".connect");
}

void join_nets(const Subcircuit& subcircuit, const std::vector<std::string>& globals, const Technology& tech,
               Circuit& circuit) {
  const auto rank = [&](const std::string& net) {
    return has_word(subcircuit.ports, net) ? 2 : has_word(globals, net) ? 1 : 0;
  };
  if (has_word(globals, "0") && rank("gnd") == 1) circuit.join("gnd", "0");
  std::vector<std::string> taps;
  for (const Card& card : subcircuit.cards) {
    if (!is_a_join(card, tech)) continue;
    if (tap_kind(card, tech)) taps.push_back(card.words[0].text);
    for (size_t i = 2; i < (card.kind == '.' ? card.words.size() : 3); ++i) {
      std::string kept = circuit.surviving_name(card.words[1].text);
      std::string merged = circuit.surviving_name(card.words[i].text);
      if (equal_ignoring_case(kept, merged)) continue;
      if (rank(merged) > rank(kept)) std::swap(kept, merged);
      if (rank(merged) == 2) {
        fail_with_hint(Code::netlist_syntax, card.words[0].where,
                       fmt::format("{} joins the ports '{}' and '{}'", card.words[0].text, kept, merged),
                       "they would be one net in the layout; keep only one of them as a port");
      }
      circuit.join(merged, kept);
    }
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
  std::vector<bool> is_tied(circuit.nets.size());
  for (const Element& element : circuit.elements) {
    for (size_t i = 0; i < element.nets.size(); ++i) {
      if (element.nets[i] != no_net && (element.kind != DeviceKind::mos || i != pin::bulk))
        is_tied[static_cast<size_t>(element.nets[i])] = true;
    }
  }
  for (const Element& element : circuit.elements) {
    if (element.kind != DeviceKind::mos) continue;
    const NetId bulk = element.nets[pin::bulk];
    if (circuit.is_port(bulk) || is_tied[static_cast<size_t>(bulk)]) continue;
    is_tied[static_cast<size_t>(bulk)] = true;
    log.add({Code::bad_bulk, element.reading.card->words[1 + pin::bulk].where,
             fmt::format("'{}', the {} of {}, is tied to nothing", circuit.net_name(bulk),
                         element.type->mos.p_channel ? "well" : "substrate", element.name)});
  }
}

}  // namespace cairo
