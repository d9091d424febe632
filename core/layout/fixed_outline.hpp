#pragma once

#include "core/technology/technology.hpp"

namespace cairo {

/// The box that a top cell must fill, with its lower left corner at the origin, and the metal of its pins.
struct FixedOutline {
  struct Pin {
    std::string port;
    LayerId layer = no_layer;
    Box box;
    Location where;
  };
  Box box;
  std::vector<Pin> pins;
};

}  // namespace cairo
