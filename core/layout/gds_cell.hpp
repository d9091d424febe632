#pragma once

#include <string>
#include <vector>

#include "core/geometry/polygons.hpp"
#include "core/geometry/transform.hpp"
#include "core/technology/layer.hpp"
#include "core/text/source.hpp"

namespace cairo {

/// The most that a file may hold, or a cell once it is flat.
constexpr size_t most_polygons = 5'000'000;

/// A text at a point.
struct GdsLabel {
  GdsLayer layer;
  Point at;
  std::string text;
};

/// One placed use of another cell, by its name.
struct GdsReference {
  std::string cell;
  Transform transform;
};

/// Mask geometry by GDS number, as a stream file holds it.
struct GdsCell {
  std::string name;
  std::vector<std::pair<GdsLayer, Polygon>> polygons;
  std::vector<GdsLabel> labels;
  std::vector<GdsReference> references;
};

/// One cell with the polygons of everything under it, and its own labels.
GdsCell flattened(const std::vector<GdsCell>& cells, const std::string& name, const Location& blame = {});

}  // namespace cairo
