#pragma once

#include "interpreter/extract/extracted.hpp"

// Files for other tools of the flow. docs/integration.md describes them.
namespace cairo {

/// The top cell as a LEF macro, with its pins and obstructions.
std::string write_lef(const Extracted& extracted);

/// An empty module with the top cell's ports. Its supplies are there only under USE_POWER_PINS.
std::string write_verilog(const Extracted& extracted);

/// A Liberty cell with the area and each pin's wiring capacitance, and no timing.
std::string write_liberty(const Extracted& extracted);

/// KLayout's .lyp: a name and a colour for every layer that the GDSII can hold.
std::string write_layer_properties(const Technology& tech);

/// Alliance's .ap, version 6, flat.
std::string write_alliance(const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
