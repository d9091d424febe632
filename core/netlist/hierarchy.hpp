// Which subcircuit calls which, and which of them is the design as opposed to its test bench.
#pragma once

#include "core/netlist/deck.hpp"

namespace cairo {

/// The subcircuit that a card calls, if the deck defines it.
const Subcircuit* callee(const Deck& deck, const Card& card);

/// A source of 0 V between two nets: an ammeter, which is a plain wire in a layout.
bool is_ammeter(const Card& card);

/// For what stands at the top of a schematic. Takes out its sources, and gives it ports if it lists none:
/// the nets that the sources drove, and those that the designer named.
void separate_from_bench(Subcircuit& top);

/// The cells that nothing but a test bench calls.
std::vector<const Subcircuit*> top_cells(const Deck& deck);

/// Refuses a cell that calls itself, or whose hierarchy is too deep or too large.
void check_hierarchy(const Deck& deck, const Subcircuit& top);

}  // namespace cairo
