#pragma once

#include "core/layout/fixed_outline.hpp"

namespace cairo {

/// The die area and the pins of a DEF file. Anything else in it that a layout would have to respect is an
/// error.
FixedOutline read_def(const Source& file, const Technology& tech);

/// A metal by its own name or its LEF name.
LayerId metal_named(const std::string& name, const Technology& tech, const Location& where);

}  // namespace cairo
