#pragma once

#include <string>
#include <vector>

namespace cairo {

class TomlTable;

/// One of the PDK's own checks. Its files are named from the process's folder, and lie within it.
struct SignoffDeck {
  enum class Kind { magic_drc, netgen_lvs, klayout_drc, klayout_lvs };
  std::string name;
  Kind kind = Kind::magic_drc;
  std::string deck;     ///< Netgen's setup, or KLayout's deck, or the PDK's Python script that runs that.
  std::string magicrc;  ///< For the kinds that start Magic.
  /// For KLayout. {gds}, {cell}, {cdl}, {substrate}, {report} and {folder} stand for those of the run.
  std::vector<std::string> arguments;
};

/// Reads the tables `[[signoff]]` of a technology file, whose PDK has one of these folders.
std::vector<SignoffDeck> read_signoff_decks(TomlTable& root, const std::vector<std::string>& pdk_folders);

}  // namespace cairo
