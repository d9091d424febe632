#pragma once

#include "core/layout/flatten.hpp"

namespace cairo {

/// One broken rule, at one place.
struct Violation {
  std::string kind;  ///< grid, width, spacing, enclosure, area, tap_distance, antenna, open, short or device.
  std::string message;
  Box box;
  Location where;  ///< The template line that drew it.
};

/// Checks the final masks against the technology's rules, and the circuit that they make against the devices
/// that the layout claims. What lies wholly inside a black box is taken as correct.
std::vector<Violation> verify(const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
