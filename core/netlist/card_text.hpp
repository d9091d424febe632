// What the SPICE and Spectre readers share: from the text of one statement to its words and assignments.
#pragma once

#include "core/netlist/deck.hpp"

namespace cairo {

/// The text of one card, gathered from its lines, with the file offset of every byte.
struct CardText {
  std::string text;
  std::vector<uint32_t> offsets;

  /// `part` must lie in the file's text.
  void append(std::string_view part, const Source& file);
};

/// Whether a character parts two words of a card.
inline bool is_separator(char c) { return c == ' ' || c == '\t' || c == ',' || c == '\f'; }
/// What closes a quote or a brace; zero for any other character.
char closer_of(char opener);

/// Each line of `text`, without the space round it.
std::vector<std::string_view> lines_of(std::string_view text);
/// The card's words, each with its place in the file.
std::vector<Word> words_of(const CardText& card, const Source& file);
/// Sorts those words into the card's positional words and its parameters.
Card card_of(const std::vector<Word>& words);

/// Passes each number in an expression through `rewrite`, as its digits and the letters and digits after
/// them.
std::string with_numbers_rewritten(std::string_view expression,
                                   std::string (*rewrite)(std::string_view digits, std::string_view suffix));

}  // namespace cairo
