// A light reading of SPICE text that is passed on to the simulator and not interpreted here.
#pragma once

#include "core/technology/technology.hpp"

namespace cairo {

/// The words of a dot card, with the first in lower case and quotes removed. Empty for any other line.
std::vector<std::string> dot_card(std::string_view line);

/// What an .include or .lib card names, if that file exists. A relative path starts from `folder`.
std::optional<ModelFile> included_file(const std::vector<std::string>& card,
                                       const std::filesystem::path& folder);

}  // namespace cairo
