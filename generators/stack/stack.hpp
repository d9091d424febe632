#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// Transistors of one model and bulk, of any W and L, chained through shared diffusion.
GeneratorKind stack_kind();

}  // namespace cairo
