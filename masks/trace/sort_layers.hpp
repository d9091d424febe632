#pragma once

#include <string>
#include <vector>

#include "core/layout/cell.hpp"
#include "core/text/diagnostic.hpp"
#include "masks/flat_gds.hpp"

namespace cairo {

/// A text that names whatever lies under it on one layer.
struct NetLabel {
  std::string text;
  LayerId layer = no_layer;
  Point at;
  bool is_on_a_pin = false;
};

/// A file's geometry on the technology's layers.
struct SortedLayers {
  Cell masks;  ///< Shapes with no nets. Those of one layer are disjoint, whatever the file's order was.
  std::vector<Shape> fill;
  std::vector<NetLabel> labels;
};

/// Lists what lies on layers that the technology lacks, and fails if that is everything.
SortedLayers sort_layers(const FlatGds& gds, const Technology& tech, Diagnostics& warnings);

/// The height of the steps that stand for a slanted edge.
Length stair_step(const Technology& tech, LayerId layer);

}  // namespace cairo
