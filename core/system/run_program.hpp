#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace cairo {

/// Where a program runs, and for how long at most.
struct RunOptions {
  std::filesystem::path folder;  ///< To run in; the current one if empty.
  std::optional<double> timeout_seconds;
  std::map<std::string, std::string> environment;  ///< Set on top of the caller's own.
};

/// What a program left when it ended.
struct Finished {
  int status = 0;      ///< -1 if a signal ended it.
  std::string output;  ///< Standard output and standard error together; only their end if they are very long.
  double peak_megabytes = 0;
  bool timed_out = false;
};

/// Looks along PATH, unless the name holds a slash.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// Runs a program with no shell. Neither it nor its children outlive the call, and it dies with the caller.
Finished run_program(const std::vector<std::string>& words, const RunOptions& options = {});

}  // namespace cairo
