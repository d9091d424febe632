#pragma once

#include "core/netlist/circuit.hpp"
#include "core/netlist/expression.hpp"

namespace cairo {

/// What is needed to turn the cards of one subcircuit into elements.
struct ElementContext {
  const Deck& deck;
  const Technology& tech;
  ParameterScope& scope;
  const Sizes& sizes;
};

/// Turns one card into a device of the technology, or into an instance of a cell. Adds its nets to `circuit`.
Element read_element(const Card& card, const ElementContext& context, Circuit& circuit);

/// Refuses a number of copies or fingers that is not whole, or is out of range.
int whole_count(double count, const std::string& parameter, const std::string& element,
                const Location& where);

/// A technology's model, by its name or a generic one; null if there is none.
const DeviceType* find_model(const Technology& tech, std::string_view model);
/// Fails at a model that the technology lacks.
[[noreturn]] void reject_model(const Word& model, const Technology& tech);
/// The names that `find_model` knows, for suggestions.
std::vector<std::string> model_names(const Technology& tech);

}  // namespace cairo
