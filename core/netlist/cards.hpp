#pragma once

#include "core/netlist/deck.hpp"

namespace cairo {

/// Splits a netlist of any dialect into cards in the form of plain SPICE. It joins continuations, drops
/// comments and pairs up assignments. Comments with a meaning, such as "*@current", become cards too.
std::vector<Card> read_cards(const Source& file);

/// Judges by what only another simulator's netlister writes.
Dialect dialect_of(const Source& file);

/// Each takes a part of the file's text.
std::vector<Card> read_spice_cards(const Source& file, std::string_view text);
std::vector<Card> read_spectre_cards(const Source& file, std::string_view text);

}  // namespace cairo
