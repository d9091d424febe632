#pragma once

#include "core/layout/tile.hpp"
#include "interpreter/evaluate/module.hpp"

namespace cairo {

/// Which of a tile's pins and a circuit's ports are one net. Such a net is known by its first pin.
struct TileWiring {
  std::vector<size_t> leader_of_pin;
  ByNet<std::optional<size_t>> leader_of_port;  ///< Empty for a port that no device uses.
  std::vector<size_t> grounded;                 ///< The outputs that are tied low.
  PortsByPin ports;
};

/// Makes the connections that were asked for, and those of ports named as pins are. The supplies that are
/// left go to the stripes, and the signals to analog pins. Fails where that would be a guess, or a short.
TileWiring wire_tile(const Tile& tile, const Module& module, const Technology& tech);

}  // namespace cairo
