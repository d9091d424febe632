#pragma once

#include "formats/json.hpp"
#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// As reports give their figures.
inline double rounded(double value) { return std::round(value * 1e4) / 1e4; }

/// A supply's entry in the report.
Json describe(const Extracted& extracted, const SupplyDrop& drop);

/// A table of the solved supplies, whose first column is `width` wide. It is empty if there are none.
std::string supply_lines(const Extracted& extracted, size_t width);

}  // namespace cairo
