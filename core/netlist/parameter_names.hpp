#pragma once

#include "core/netlist/deck.hpp"

namespace cairo {

/// The words of an expression, in lower case.
std::set<std::string> words_in(const std::string& expression);

/// Fills in which parameters each subcircuit uses, and which of those it may take from its callers.
void find_parameter_names(Deck& deck);

}  // namespace cairo
