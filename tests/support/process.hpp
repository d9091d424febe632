#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cairo::testing {

/// A folder that goes away with its contents.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  std::string operator/(const std::string& name) const { return (path_ / name).string(); }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;
  std::vector<std::string> names() const;

 private:
  std::filesystem::path path_;
};

struct Finished {
  int status = 0;
  std::string output;  ///< Standard output and standard error together.
  double peak_megabytes = 0;
};

/// Runs a program from the path, with no shell.
Finished run_program(const std::vector<std::string>& words);
bool is_installed(const std::string& program);

std::string source_path(const std::string& relative);
std::string example_netlist(const std::string& circuit);

}  // namespace cairo::testing
