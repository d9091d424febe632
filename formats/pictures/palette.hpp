#pragma once

#include "core/technology/technology.hpp"

namespace cairo {

/// How one layer is shown.
struct Paint {
  LayerId layer;
  std::string colour;
  double opacity;
};

/// From the bottom up. Implants and markers are left out unless the technology gives them a colour.
std::vector<Paint> palette(const Technology& tech);

}  // namespace cairo
