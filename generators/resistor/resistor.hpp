#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// One poly resistor, cut into series segments.
GeneratorKind resistor_kind();

/// Several resistors made of equal segments, interleaved.
GeneratorKind resistor_array_kind();

}  // namespace cairo
