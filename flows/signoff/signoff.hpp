// Runs the PDK's own DRC and LVS on layouts that have been written.
#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

namespace cairo {

/// What to check. The lists name checks of the technology file.
struct SignoffJob {
  std::filesystem::path folder;
  std::string cell;        ///< Every layout in the folder, if empty.
  std::string technology;  ///< In place of the one that the layout names.
  std::vector<std::string> only;
  std::vector<std::string> skipped;
  double timeout_seconds = 3600;
};

/// Prints a line for each check as it ends. Beside each layout it writes NAME.signoff.lyrdb, and the tools'
/// own files in NAME.signoff/. Fails unless every check ran to its end and found nothing.
void sign_off(const SignoffJob& job, std::ostream& progress);

}  // namespace cairo
