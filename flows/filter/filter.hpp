#pragma once

#include <ostream>

#include "cairo_layout/cairo_layout.hpp"

namespace cairo {

/// What `cairo filter` is asked.
struct FilterJob {
  std::string file;  ///< A SWITCAP deck, or a specification if it ends in .toml.
  std::string name;  ///< By default the file's.
  std::string technology;
  std::string amplifier = "miller_opamp";          ///< A template.
  std::string amplifier_netlist;                   ///< By default the one beside the template.
  std::map<std::string, CellArtwork> black_boxes;  ///< One of them takes the template's place.
  double unit_ff = 250;
  double switch_width_um = 1;
  bool is_compact = false;
  bool lays_out = true;
  bool trims = true;
  Sizing shape;
  OutputOptions outputs;
};

/// The files to write and the text to print. There is no layout if none was asked for.
struct BuiltFilter {
  std::optional<Result> layout;
  Files files;
  std::string summary;
};

/// Warnings about the circuit go to `warnings` as they are found.
BuiltFilter build_filter(const FilterJob& job, std::ostream& warnings);

}  // namespace cairo
