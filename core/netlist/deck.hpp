#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/text/diagnostic.hpp"

namespace cairo {

/// Text with the place that it came from.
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
  char kind = 0;  ///< The letter that SPICE starts such a card with, in lower case.
};

/// A .subckt as written, with nothing evaluated.
struct Subcircuit {
  std::string name;
  Location where;
  std::vector<std::string> ports;
  std::vector<Parameter> parameters;  ///< Defaults and .param lines.
  std::vector<Card> cards;
  std::vector<Parameter> currents;    ///< From "*@current name=value" comments.
  bool is_file_level = false;         ///< It stands for the devices outside any subcircuit.
  bool is_from_the_pdk = false;       ///< It is a library's cell, which only its own artwork can draw.
  std::vector<Word> bench;            ///< The names of the sources that were taken out of it.
  std::set<std::string> used_names;   ///< Of the parameters that it, or a cell under it, reads.
  std::set<std::string> outer_names;  ///< Those of them that it does not define for itself.

  bool declares(const std::string& parameter) const {
    return std::ranges::count(parameters, parameter, &Parameter::name) > 0;
  }
};

/// What the user says of a netlist that its text does not.
struct ReadOptions {
  std::map<std::string, std::string>
      models;                   ///< From the netlist's names, in lower case, to the technology's.
  std::optional<double> scale;  ///< Metres per unit of length.
  bool width_is_per_finger = false;
  /// A process's library takes seconds to read, and is seldom needed. Without this, only the parameters of a
  /// `.lib` section are taken, from its first megabyte.
  bool reads_libraries = false;
};

/// Whose rules the parameters follow. Spectre, HSPICE, LTspice and CDL agree on all that differs from
/// ngspice.
enum class Dialect { ngspice, other };

/// A netlist as written: nothing is evaluated, and no technology is involved.
struct Deck {
  std::vector<Source> files;  ///< The netlist, then what it includes.
  std::vector<Subcircuit> subcircuits;
  std::vector<Parameter> parameters;
  std::vector<std::string> global_nets;
  std::optional<Parameter> scale;
  Dialect dialect = Dialect::ngspice;
  bool file_parameters_win = false;  ///< HSPICE's `parhier=global`.
  ReadOptions options;
  bool has_unread_libraries = false;
  bool is_scale_assumed = false;  ///< The options' scale is the only one that gives legal sizes.
  Diagnostics warnings;

  /// SPICE names ignore case.
  const Subcircuit* find(std::string_view subcircuit) const;
  /// Returns false if the name is taken.
  bool add(Subcircuit subcircuit);

 private:
  std::map<std::string, size_t> index_;
};

/// Reads a netlist of any known dialect, with the files that it includes.
Deck read_deck(const Source& file, const ReadOptions& options = {});

}  // namespace cairo
