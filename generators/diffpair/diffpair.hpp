#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// Two equal transistors on one source.
GeneratorKind diffpair_kind();

}  // namespace cairo
