#pragma once

#include "interpreter/extract/extracted.hpp"

// Files for other tools of the flow. docs/integration.md describes them.
namespace cairo {

/// The top cell as a LEF macro, with its pins and obstructions.
std::string write_lef(const Extracted& extracted);

/// An empty module with the top cell's ports. Its supplies are there only under USE_POWER_PINS,
/// but for a tile's, which also has its ties.
std::string write_verilog(const Extracted& extracted);

/// The first line of `write_project_info`, by which a later run knows the file as its own.
inline constexpr std::string_view project_info_mark =
    "# Written by cairo, which replaces this file only while this line is its first.\n";

/// Tiny Tapeout's info.yaml, version 6.
std::string write_project_info(const Tile& tile, const PortsByPin& ports, const ShuttleFacts& shuttle);

/// A Liberty cell with the area and each pin's wiring capacitance, and no timing.
std::string write_liberty(const Extracted& extracted);

/// KLayout's .lyp: a name and a colour for every layer that the GDSII can hold.
std::string write_layer_properties(const Technology& tech);

/// Alliance's .ap, version 6, flat.
std::string write_alliance(const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
