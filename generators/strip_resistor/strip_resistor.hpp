#pragma once

#include "core/technology/device_class.hpp"

namespace cairo {

/// A resistor of metal, diffusion or well, drawn in one piece.
const DeviceClass& strip_resistor_class();

}  // namespace cairo
