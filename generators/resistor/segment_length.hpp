#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// LVS allows a resistor's segments to add up to 1% more or less than its length.
constexpr double most_length_change = 0.009;

/// One length for the segments of several resistors, and what it does to their values.
struct SegmentFit {
  Length length;
  double worst_error = 0;  ///< Of a value, as a signed fraction.
  double ratio_error = 0;  ///< The worst, between any two.
};

/// The length that best keeps the resistors' values when each is cut into its count of segments. Every cut
/// adds two heads, which a shorter body makes up for as far as LVS allows. Empty if no legal length will do.
std::optional<SegmentFit> fit_segments(const Request& request, Length width, const std::vector<int>& counts);

}  // namespace cairo
