#pragma once

#include "core/technology/device_class.hpp"
#include "generators/generator.hpp"

namespace cairo {

/// A differential varactor: two combs of gates over one n-well, which is the tuning terminal.
const DeviceClass& dual_varactor_class();
/// Draws its copies in a row over one substrate tap.
GeneratorKind dual_varactor_kind();

}  // namespace cairo
