#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// Capacitors in ratio, as unit plates round a common centroid.
GeneratorKind capacitor_array_kind();

}  // namespace cairo
