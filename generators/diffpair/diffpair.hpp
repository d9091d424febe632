#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// Two equal transistors on one source.
GeneratorKind diffpair_kind();

/// Any two equal transistors, with the same balanced wiring. Their sources may differ.
GeneratorKind pair_kind();

}  // namespace cairo
