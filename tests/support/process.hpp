#pragma once

#include "core/system/run_program.hpp"
#include "core/system/temporary_folder.hpp"

namespace cairo::testing {

/// The files under a folder, sorted.
std::vector<std::string> names_in(const TemporaryFolder& folder);
bool is_installed(const std::string& program);

std::string source_path(const std::string& relative);
std::string example_netlist(const std::string& circuit);

}  // namespace cairo::testing
