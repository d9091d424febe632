#pragma once

#include "core/technology/device_class.hpp"
#include "generators/generator.hpp"

namespace cairo {

/// The generator of a class of banded devices: equal units in a grid, each element's round the grid's centre.
GeneratorKind banded_array_kind(const DeviceClass& device_class);

}  // namespace cairo
