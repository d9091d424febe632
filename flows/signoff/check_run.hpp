#pragma once

#include "core/geometry/box.hpp"
#include "core/system/run_program.hpp"
#include "core/system/temporary_folder.hpp"
#include "core/technology/signoff_decks.hpp"

namespace cairo {

/// A layout, as the tools are given it.
struct CheckedCell {
  std::string name;
  std::string substrate;
  std::string gds;
  std::string netgen_spice;
  std::string cdl;
};

/// One place where a deck's rule is broken.
struct Finding {
  std::string rule;
  std::string description;
  std::string cell;  ///< Whose coordinates the box has; empty for the top's.
  Box box;
};

/// What a check that ran to its end says. It is clean if both are empty.
struct Verdict {
  std::vector<Finding> findings;
  std::string mismatch;
};

/// One check of one cell, in a scratch folder. The tools' files have fixed names there, so that no text of
/// the user's becomes part of a script.
class CheckRun {
 public:
  CheckRun(const SignoffDeck& its_deck, const CheckedCell& its_cell,
           std::vector<std::filesystem::path> pdk_folders, double timeout_seconds);

  /// One of the deck's files in the PDK. Fails, with where it looked, if there is none.
  std::filesystem::path installed(const std::string& file) const;
  /// Runs the first of these programs that is installed, with PDK_ROOT set to suit the deck, and logs its
  /// output.
  Finished start(const std::vector<std::string>& programs, std::vector<std::string> arguments,
                 std::map<std::string, std::string> environment = {}) const;
  /// Fails with the end of a tool's output, since a check that stopped short is no pass.
  [[noreturn]] void give_up(const Finished& finished) const;

  const SignoffDeck& deck;
  const CheckedCell& cell;
  TemporaryFolder folder;

  static constexpr const char* gds_file = "layout.gds";

 private:
  std::vector<std::filesystem::path> pdk_folders_;
  double timeout_seconds_;
};

/// Each runs a deck of its kind.
Verdict run_magic_drc(const CheckRun& run);
Verdict run_netgen_lvs(const CheckRun& run);
Verdict run_klayout_drc(const CheckRun& run);
Verdict run_klayout_lvs(const CheckRun& run);

}  // namespace cairo
