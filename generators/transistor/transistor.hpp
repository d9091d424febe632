#pragma once

#include "core/technology/device_class.hpp"
#include "generators/generator.hpp"

namespace cairo {

/// The description of MOS transistors.
const DeviceClass& transistor_class();

/// One transistor, folded into fingers and rows.
GeneratorKind transistor_kind();

}  // namespace cairo
