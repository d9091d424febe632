// The options of the larger commands.
#pragma once

#include <CLI/CLI.hpp>

#include "app/commands.hpp"

namespace cairo {

/// Each adds one group of options to a command, which will parse into `arguments`.
void add_netlist_options(CLI::App& app, Arguments& arguments, bool needs_technology);
void add_design_options(CLI::App& app, Arguments& arguments, bool needs_technology);
void add_layout_options(CLI::App& app, Arguments& arguments, bool needs_folder);
void add_tile_options(CLI::App& app, Arguments& arguments);
void add_density_options(CLI::App& app, Sizing& sizing);
void add_field_options(CLI::App& app, Sizing& sizing);
void add_parasitics_options(CLI::App& app, Arguments& arguments);
void add_extract_options(CLI::App& app, Arguments& arguments);
void add_view_options(CLI::App& app, Arguments& arguments);
void add_size_options(CLI::App& app, Arguments& arguments);
void add_budget_options(CLI::App& app, Arguments& arguments);
void add_filter_options(CLI::App& app, Arguments& arguments);
void add_sweep_options(CLI::App& app, Arguments& arguments);
void add_signoff_options(CLI::App& app, SignoffJob& job);
void add_caps_options(CLI::App& app, Arguments& arguments);

}  // namespace cairo
