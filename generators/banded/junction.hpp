#pragma once

// Devices whose cards give the core's area and perimeter, or else its W and L.

#include "generators/banded/bands.hpp"

namespace cairo {

/// `read_facts`, `read_sizes` and `write_sizes` for a device that may be sized by area and perimeter.
void read_junction_facts(TomlTable& table, const Technology& tech, DeviceType& type);
void read_junction_sizes(CardReader& card, Element& element);
std::string write_junction_sizes(const DrawnDevice& device, const Technology& tech, bool with_junctions);
/// The area and the perimeter, or nothing for a device of a fixed size.
std::string write_junction_cdl_sizes(const DrawnDevice& device);

}  // namespace cairo
