#pragma once

#include "core/netlist/deck.hpp"

namespace cairo {

/// Splits SPICE text into cards: joins continuations, drops comments and pairs up assignments.
/// A "*@current" comment becomes a card, and so do the "**.subckt" and "**.ends" that xschem writes.
std::vector<Card> read_cards(const Source& file);

}  // namespace cairo
