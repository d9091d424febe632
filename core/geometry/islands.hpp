// Boxes that join, taken as one shape.
#pragma once

#include <cstddef>
#include <vector>

#include "core/geometry/box_index.hpp"

namespace cairo {

/// For each box, the number of its island: from 0, in order of each one's first box.
std::vector<size_t> island_numbers(const BoxIndex& boxes);

/// The boxes of each island.
std::vector<std::vector<Box>> split_into_islands(const BoxIndex& boxes);

/// The union as the strips that one would draw it with, so that each is as wide as the wire that it stands
/// for. Where two meet, the wider runs through. They overlap only on stairs and at staggered corners.
std::vector<Box> widest_strips(const std::vector<Box>& boxes);

}  // namespace cairo
