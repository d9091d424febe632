#pragma once

#include "core/technology/device_class.hpp"
#include "generators/generator.hpp"

namespace cairo {

/// The description of poly resistors.
const DeviceClass& resistor_class();

/// What the process's model gives for one straight resistor, with both its heads.
double segment_ohms(const DeviceType& type, Length width, Length length);

/// One poly resistor, cut into series segments.
GeneratorKind resistor_kind();

/// Several resistors made of equal segments, interleaved.
GeneratorKind resistor_array_kind();

}  // namespace cairo
