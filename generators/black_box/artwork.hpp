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

/// How far a pin's strap may run. A longer one is easier to reach, but leaves less room for other pins.
enum class Strap { across, to_an_edge, pad_only };

/// Gives the router somewhere to reach an island of `cell`, adding vias and an m2 strap if the island lies
/// below m2. `island` indexes the cell's shapes. Returns false if there is no room.
bool add_access(Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Interval& cell_x,
                Strap longest);

/// Leads a pin out past the edge of `body`, by the shortest clear way, and adds its connector there.
bool add_lead(Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Box& body);

}  // namespace cairo
