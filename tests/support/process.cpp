#include "support/process.hpp"

#include <algorithm>

namespace cairo::testing {

namespace fs = std::filesystem;

std::vector<std::string> names_in(const TemporaryFolder& folder) {
  std::vector<std::string> found;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder.path())) {
    if (entry.is_regular_file()) found.push_back(entry.path().lexically_relative(folder.path()).string());
  }
  std::ranges::sort(found);
  return found;
}

bool is_installed(const std::string& program) { return find_program(program).has_value(); }

std::string source_path(const std::string& relative) {
  return std::string(CAIRO_SOURCE_DIR) + "/" + relative;
}
std::string example_netlist(const std::string& circuit) {
  return source_path("templates/" + circuit + "/" + circuit + ".spice");
}

}  // namespace cairo::testing
