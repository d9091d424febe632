#pragma once

#include <CLI/CLI.hpp>

#include "app/commands.hpp"

namespace cairo {

/// One row of the command table.
struct Command {
  int (*run)(const Arguments&, Console) = nullptr;
  std::vector<std::string>
      examples;  ///< They run as they stand in a folder that `cairo examples` has filled.
};

/// Describes the whole command line to `app`, which will parse into `arguments`.
std::map<std::string, Command> define_commands(CLI::App& app, Arguments& arguments);

}  // namespace cairo
