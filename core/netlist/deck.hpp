#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/text/source.hpp"

namespace cairo {

struct Word {
  std::string text;
  Location where;
};

/// `name=expression`, with the name in lower case and the expression without its quotes.
struct Parameter {
  std::string name;
  std::string expression;
  Location where;
};

/// One logical line of a netlist: its plain words in order, then its assignments.
struct Card {
  std::vector<Word> words;
  std::vector<Parameter> parameters;
};

struct Subcircuit {
  std::string name;
  Location where;
  std::vector<std::string> ports;
  std::vector<Parameter> parameters;  ///< Defaults and .param lines.
  std::vector<Card> cards;
  std::vector<Parameter> currents;  ///< From "*@current name=value" comments.
};

/// A netlist as written: nothing is evaluated, and no technology is involved.
struct Deck {
  std::vector<Source> files;  ///< The netlist, then what it includes.
  std::vector<Subcircuit> subcircuits;
  std::vector<Parameter> parameters;
  std::vector<std::string> global_nets;
  std::optional<Parameter> scale;

  /// SPICE names ignore case.
  const Subcircuit* find(std::string_view subcircuit) const;
  /// The subcircuits that no other one calls.
  std::vector<const Subcircuit*> top_cells() const;
  /// A subcircuit and all that it calls, as SPICE text.
  std::string text_of(const Subcircuit& subcircuit) const;
};

Deck read_deck(const Source& file);

}  // namespace cairo
