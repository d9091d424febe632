#pragma once

#include <ostream>

#include "cairo_layout/cairo_layout.hpp"
#include "flows/characterize/characterize.hpp"
#include "flows/filter/filter.hpp"
#include "flows/signoff/signoff.hpp"
#include "flows/simulate/ngspice.hpp"

namespace cairo {

/// Everything that the command line can say. Each command reads its own part.
struct Arguments {
  Setup setup;
  Sizing sizing;
  OutputOptions outputs;
  std::vector<std::string> settings;
  std::vector<std::string> aliases;
  std::vector<std::string> models;
  std::vector<std::string> black_boxes;
  std::string scale;
  std::string file;
  std::string cell;
  std::string output;
  bool json = false;
  std::string outline;
  std::vector<std::string> pins;
  std::optional<std::string> tile;
  std::string project;
  std::vector<std::string> connections;
  std::vector<std::string> project_info;

  int shapes = 7;
  bool watch = false;

  std::vector<std::string> files;
  bool check = false;
  bool print = false;

  CapacitorRequest capacitors;
  std::string ratios;
  std::string pitch;

  FilterJob filter;
  SignoffJob signoff;
  CharacterizeJob characterize;

  SimulatorOptions simulator;
  std::string plan;
  bool compare = false;
  std::vector<std::string> allowances;

  std::vector<std::string> ranges;
  std::string points;
  std::vector<std::string> nets;
  std::string shard = "1/1";
  unsigned threads = 0;
  bool verify = false;
  bool quiet = false;
};

/// Where a command prints.
struct Console {
  std::ostream& out;
  std::ostream& errors;
};

/// Each runs the command of its name, and returns the exit status or throws.
int layout_command(const Arguments& arguments, Console console);
int parasitics_command(const Arguments& arguments, Console console);
int extract_command(const Arguments& arguments, Console console);
int realize_command(const Arguments& arguments, Console console);
int signoff_command(const Arguments& arguments, Console console);
int check_command(const Arguments& arguments, Console console);
int draft_command(const Arguments& arguments, Console console);
int caps_command(const Arguments& arguments, Console console);
int shapes_command(const Arguments& arguments, Console console);
int size_command(const Arguments& arguments, Console console);
int budget_command(const Arguments& arguments, Console console);
int filter_command(const Arguments& arguments, Console console);
int view_command(const Arguments& arguments, Console console);
int fmt_command(const Arguments& arguments, Console console);
int examples_command(const Arguments& arguments, Console console);
int man_command(const Arguments& arguments, Console console);
int completion_command(const Arguments& arguments, Console console);
int sweep_command(const Arguments& arguments, Console console);
int characterize_command(const Arguments& arguments, Console console);

}  // namespace cairo
