#pragma once

#include "core/geometry/box_index.hpp"

// Whether two boxes that look like a flaw on their own are one in the union of `boxes`.
namespace cairo {

/// They meet corner to corner, less than `width` across, with nothing filling either inner angle.
bool is_a_neck(const BoxIndex& boxes, const Box& a, const Box& b, Length width);

/// They do not touch, and there is open space between them.
bool has_open_gap(const BoxIndex& boxes, const Box& a, const Box& b);

/// They do not touch, and `fill` leaves some of the gap between them open.
bool leaves_a_notch(const Box& a, const Box& b, const std::vector<Box>& fill);

/// The gaps of less than `space` between those parts of `metal` that lie within `space` of its `wide` boxes.
/// Two such parts on either side of a wide box's corner count, as they do in Magic.
std::vector<Box> gaps_between_attachments(const BoxIndex& metal, const std::vector<Box>& wide, Length space);

/// The same, for all that is wider than `width` in the union. It is slow for more than a few boxes.
std::vector<Box> gaps_beside_wide_metal(const std::vector<Box>& metal, Length width, Length space);

}  // namespace cairo
