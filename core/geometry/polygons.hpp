#pragma once

#include <vector>

#include "core/geometry/box.hpp"

namespace cairo {

/// Corners in order, without the first repeated at the end.
using Polygon = std::vector<Point>;

/// The box as a polygon of four corners.
Polygon corners_of(const Box& box);
/// The least box that holds every corner.
Box bounding_box(const Polygon& polygon);

/// The union as outlines. A hole is joined to its outline by a slit, as GDSII needs.
std::vector<Polygon> merged_outlines(const std::vector<Box>& boxes);

/// The largest boxes that fit in the union; they overlap each other.
std::vector<Box> maximal_boxes(const std::vector<Box>& boxes);

/// The union as disjoint boxes, with every cut along one axis.
std::vector<Box> sliced_boxes(const std::vector<Box>& boxes, Axis along);

/// What the boxes cover, with overlaps counted once.
Area union_area(const std::vector<Box>& boxes);
/// The length of the outline of that union.
Length union_perimeter(const std::vector<Box>& boxes);

/// Boxes that cover a polygon: exactly if its edges are upright, and else with steps round slanted edges.
std::vector<Box> covering_boxes(const Polygon& polygon);

}  // namespace cairo
