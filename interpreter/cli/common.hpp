// What the commands share.
#pragma once

#include <functional>

#include "interpreter/cli/commands.hpp"

namespace cairo {

/// Splits each name=value. `flag` is for the message.
std::vector<std::pair<std::string, std::string>> assignments(const std::vector<std::string>& words,
                                                             const char* flag);
Setup setup_of(const Arguments& arguments);
Sizing sizing_of(const Design& design, const Arguments& arguments);

/// Writes checked files, or else the evidence against them under names of its own.
Files write_checked(const std::filesystem::path& folder, Console console, const std::function<Files()>& make);
/// The line that ends a run.
void announce(const Result& result, const std::string& folder, Console console);

}  // namespace cairo
