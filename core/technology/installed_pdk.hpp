#pragma once

#include <filesystem>
#include <vector>

#include "core/technology/technology.hpp"

namespace cairo {

/// Whether the environment names a PDK_ROOT.
bool has_pdk_root();

/// Where the process may be installed, the likeliest first: under PDK_ROOT, or else where ciel and volare
/// keep it. The folders need not exist.
std::vector<std::filesystem::path> pdk_folders(const Technology& tech);

}  // namespace cairo
