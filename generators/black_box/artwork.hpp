#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// A black box's polygons as boxes on the technology's layers, with its metal sorted into connected islands.
struct Artwork {
  Artwork(const Technology& tech, const GdsCell& cell);

  /// The islands that carry a label with this text, in any letter case.
  std::vector<size_t> islands_named(const std::string& text) const;

  Box box = Box::none();
  std::vector<Shape> shapes;
  std::vector<size_t> island;  ///< For each shape.
  std::vector<std::pair<std::string, size_t>> labels;
};

}  // namespace cairo
