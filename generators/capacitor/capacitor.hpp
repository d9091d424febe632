#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// A plate capacitor, or several equal ones in parallel.
GeneratorKind capacitor_kind();

}  // namespace cairo
