#include "core/netlist/process_text.hpp"

#include <algorithm>

#include "core/netlist/hierarchy.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

void use_process_model(Card& card, const DeviceType& type, const Technology& tech) {
  card.kind = lower_case({&type.prefix, 1})[0];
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

std::string assignments(const std::vector<Parameter>& parameters) {
  std::string text;
  for (const Parameter& parameter : parameters)
    text += fmt::format(" {}={{{}}}", parameter.name, parameter.expression);
  return text;
}

std::string card_text(Card card, const Deck& deck, const Technology& tech) {
  const std::string model = lower_case(card.words.back().text);
  if ((model == "nmos" || model == "pmos") && deck.find(model) == nullptr)
    use_process_model(card, tech.generic(model), tech);
  std::string text = lower_case(card.words[0].text)[0] == card.kind
                         ? ""
                         : std::string(1, static_cast<char>(std::toupper(card.kind)));
  for (const Word& word : card.words) text += (&word == card.words.data() ? "" : " ") + word.text;
  return text + assignments(card.parameters) + "\n";
}

/// The text stands alone in the output, so it brings along the file's parameters that it may use.
std::string file_parameters_for(std::string uses, const Subcircuit& cell, const Deck& deck) {
  std::vector<Parameter> needed;
  for (size_t before = ~size_t{0}; needed.size() != before;) {
    before = needed.size();
    // The last definition of a name is the one that counts.
    for (auto parameter = deck.parameters.rbegin(); parameter != deck.parameters.rend(); ++parameter) {
      const auto is_in = [&](const std::vector<Parameter>& list) {
        return std::ranges::count(list, parameter->name, &Parameter::name) > 0;
      };
      if (uses.find(parameter->name) == std::string::npos || is_in(needed) || is_in(cell.parameters))
        continue;
      needed.insert(needed.begin(), *parameter);
      uses += " " + lower_case(parameter->expression);
    }
  }
  return needed.empty() ? "" : ".param" + assignments(needed) + "\n";
}

}  // namespace

std::string process_text(const Deck& deck, const Subcircuit& subcircuit, const Technology& tech) {
  std::vector<const Subcircuit*> needed{&subcircuit};
  std::string text;
  for (size_t i = 0; i < needed.size(); ++i) {
    const Subcircuit& cell = *needed[i];
    std::string body;
    for (const Card& card : cell.cards) {
      body += card_text(card, deck, tech);
      const Subcircuit* called = callee(deck, card);
      if (called != nullptr && std::ranges::count(needed, called) == 0) needed.push_back(called);
    }
    const std::string defaults = assignments(cell.parameters);
    text += fmt::format(".subckt {} {}{}\n{}{}.ends\n", cell.name, joined(cell.ports, " "), defaults,
                        file_parameters_for(lower_case(defaults + body), cell, deck), body);
  }
  return text;
}

}  // namespace cairo
