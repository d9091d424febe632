#pragma once

#include "flows/signoff/check_run.hpp"

namespace cairo {

/// The items of a KLayout .lyrdb file, each with the box round its shapes. Nothing if the text is no such
/// file.
std::optional<std::vector<Finding>> read_marker_database(const std::string& xml);

}  // namespace cairo
