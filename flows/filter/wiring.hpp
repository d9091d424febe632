// What a layout's wiring does to a filter.
#pragma once

#include "flows/filter/filter_text.hpp"
#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// The same switches and amplifiers, with the plates as drawn and then all wiring, in femtofarads. Clocks,
/// supplies and what lies within an amplifier count as ground.
sc::Circuit as_extracted(sc::Circuit circuit, const sc::FilterNames& names, const Extracted& extracted);

/// Resizes the capacitors that hold fractions, as little as brings the response back to `wanted`, a list of
/// frequencies with their gains. `drawn` is what `as_extracted` gave for `sized`. Whole capacitors stay as
/// they are.
sc::Structure trimmed_for(const std::vector<std::pair<double, double>>& wanted, sc::Structure sized,
                          const sc::Circuit& drawn);

}  // namespace cairo
