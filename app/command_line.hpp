#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace cairo {

/// Runs the program for these arguments, without its own name. Returns the exit status.
int run_command_line(std::vector<std::string> arguments, std::ostream& out, std::ostream& errors);

}  // namespace cairo
