#pragma once

#include "core/netlist/deck.hpp"
#include "core/technology/technology.hpp"

namespace cairo {

/// The text of a subcircuit and of all that it calls, with nmos and pmos turned into the process's models and
/// units, since no other tool knows the generic names.
std::string process_text(const Deck& deck, const Subcircuit& subcircuit, const Technology& tech);

}  // namespace cairo
