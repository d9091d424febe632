#pragma once

#include "core/technology/device_class.hpp"
#include "generators/generator.hpp"

namespace cairo {

const DeviceClass& capacitor_class();

/// A plate capacitor, or several equal ones in parallel.
GeneratorKind capacitor_kind();

}  // namespace cairo
