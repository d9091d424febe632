#pragma once

#include <map>

#include "core/geometry/box_index.hpp"
#include "core/layout/flatten.hpp"
#include "interpreter/route/fixed_gates.hpp"

namespace cairo {

/// The conductors of one net, as the antenna rules see them.
struct NetMetal {
  std::vector<Shape> shapes;
  std::vector<Via> vias;
  std::map<size_t, OccurrenceId> gates;       ///< Among the shapes, with the device that each is part of.
  std::vector<size_t> diodes;                 ///< The shapes of diffusion that protect a gate.
  std::map<size_t, FixedPinLoad> fixed_pins;  ///< Among the shapes too.
};

/// Adds all that a layout has on each of these nets.
void add_placed_metal(const FlatLayout& flat, const Technology& tech, std::map<NetId, NetMetal>& nets);

/// A piece of a net, at a time when the layers above some level are not made yet.
struct Island {
  double gate_um2 = 0;
  double diode_um2 = 0;
};

/// The pieces that a net is in once the layers up to one level are made.
struct Islands {
  /// `index` is of the net's shapes.
  Islands(int level, const NetMetal& metal, const BoxIndex& index, const Technology& tech);

  std::vector<size_t> of_shape;
  std::vector<Island> pieces;
};

}  // namespace cairo
