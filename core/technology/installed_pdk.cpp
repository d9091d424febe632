#include "core/technology/installed_pdk.hpp"

#include <algorithm>
#include <cstdlib>

namespace cairo {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> pdk_roots() {
  const char* root = std::getenv("PDK_ROOT");
  const char* home = std::getenv("HOME");
  if (root != nullptr && *root != '\0') return {root};
  if (home == nullptr) return {};
  return {fs::path(home) / ".ciel", fs::path(home) / ".volare"};
}

/// The root, and then the versions that ciel or volare keep in it, the newest first.
std::vector<fs::path> versions_in(const fs::path& root) {
  std::vector<fs::path> versions;
  std::error_code ignored;
  for (const char* manager : {"ciel", "volare"}) {
    for (const fs::directory_entry& family : fs::directory_iterator(root / manager, ignored)) {
      for (const fs::directory_entry& version : fs::directory_iterator(family.path() / "versions", ignored))
        versions.push_back(version.path());
    }
  }
  std::ranges::sort(versions, std::greater(), [&](const fs::path& path) {
    return std::pair(fs::last_write_time(path, ignored), path);
  });
  versions.insert(versions.begin(), root);
  return versions;
}

}  // namespace

bool has_pdk_root() {
  const char* root = std::getenv("PDK_ROOT");
  return root != nullptr && *root != '\0';
}

std::vector<fs::path> pdk_folders(const Technology& tech) {
  std::vector<fs::path> folders;
  for (const fs::path& root : pdk_roots()) {
    for (const fs::path& version : versions_in(root)) {
      for (const std::string& name : tech.simulation.pdk_folders) folders.push_back(version / name);
    }
    folders.push_back(root);
  }
  return folders;
}

}  // namespace cairo
