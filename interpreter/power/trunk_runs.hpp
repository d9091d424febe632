#pragma once

#include "interpreter/power/raster.hpp"

namespace cairo {

/// Below the width at which any of the processes asks for slots.
constexpr Length widest_trunk = 26'000;
/// How far from its strap a riser looks for a trunk.
constexpr Length riser_reach = 12'000;

/// One supply's trunks, as straight runs of squares that widen sideways.
struct TrunkRuns {
  struct Span {
    int low;
    int high;

    bool operator==(const Span&) const = default;
    int size() const { return high - low + 1; }
  };
  struct Run {
    Raster::Square start;
    Axis axis;
    int direction;
    int wanted_width;
    std::vector<Span> spans;  ///< Across the run, for each step along it.

    Raster::Square square(size_t step, int across) const {
      Raster::Square square = start.moved(axis, direction * static_cast<int>(step));
      square[other(axis)] = across;
      return square;
    }
  };

  /// Claims a path, and widens it up to `width` squares as far as that leaves half of each corridor to
  /// others.
  void add(Raster& raster, const std::vector<Raster::Square>& path, int width);
  /// Takes what the other nets have left, once all are routed.
  void widen(Raster& raster);
  /// Adds the metal and the vias to the cell, on both sides of the axis.
  void draw(Raster& raster, const Technology& tech, Cell& cell) const;
  /// The metal at the edge of the cell, if the trunks start there.
  std::optional<Patch> pin(const Raster& raster) const;

  NetId net = no_net;
  double amps = 0;
  std::vector<Run> runs;
  std::vector<Raster::Square> vias;
  std::optional<Side> pin_side;
};

}  // namespace cairo
