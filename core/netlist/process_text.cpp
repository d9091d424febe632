#include "core/netlist/process_text.hpp"

#include <fmt/core.h>

#include "core/text/strings.hpp"

namespace cairo {
namespace {

void rewrite(Card& card, const DeviceType& type, const Technology& tech) {
  std::string& name = card.words[0].text;
  if (!equal_ignoring_case(name.substr(0, 1), {&type.prefix, 1})) name.insert(0, 1, type.prefix);
  card.words.back().text = type.model;
  std::string fingers = "1";
  for (const Parameter& parameter : card.parameters) {
    if (parameter.name == "nf" && tech.width_is_per_finger) fingers = parameter.expression;
  }
  for (Parameter& parameter : card.parameters) {
    if (parameter.name == "nf") {
      parameter.name = type.fingers_parameter;
    } else if (parameter.name == "w" || parameter.name == "l") {
      const bool is_width = parameter.name == "w";
      parameter.expression = fmt::format("({})*{:.9g}/({})", parameter.expression, 1 / tech.spice_unit,
                                         is_width ? fingers : "1");
      parameter.name = is_width ? type.width_parameter : type.length_parameter;
    }
  }
}

}  // namespace

std::string process_text(const Deck& deck, const Subcircuit& subcircuit, const Technology& tech) {
  Deck own = read_deck(make_source(subcircuit.name, deck.text_of(subcircuit)));
  for (Subcircuit& cell : own.subcircuits) {
    for (Card& card : cell.cards) {
      const std::string model = lower_case(card.words.back().text);
      if ((model == "nmos" || model == "pmos") && own.find(model) == nullptr)
        rewrite(card, tech.generic(model), tech);
    }
  }
  return own.text_of(own.subcircuits[0]);
}

}  // namespace cairo
