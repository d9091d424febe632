#pragma once

#include "core/technology/technology.hpp"

namespace cairo {

/// A Tiny Tapeout tile, and what the user said of how the circuit sits in it.
struct Tile {
  static constexpr std::string_view ground = "VGND", digital_supply = "VDPWR", analog_supply = "VAPWR";

  /// Of the pins on one net, the earliest kind names it.
  enum class Kind { supply, analog, input, output };
  struct Pin {
    std::string name;
    Kind kind = Kind::supply;
    LayerId layer = no_layer;
    Box box;  ///< A supply has none until the cell is placed.
  };

  std::string name;  ///< Of the top cell.
  ShuttleFacts::TileSize size;
  std::vector<Pin> pins;  ///< The supplies come first, and a bus's bits are in order.
  std::vector<std::pair<std::string, std::string>> connections;  ///< From a port to a pin.
  std::map<std::string, std::string> info;                       ///< For the project's description.

  /// Its position in `pins`, whatever the case.
  std::optional<size_t> find(std::string_view pin) const;
};

/// For each pin of a tile, the names of the circuit's ports that it leads to.
using PortsByPin = std::vector<std::vector<std::string>>;

}  // namespace cairo
