#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// Transistors that share gate and source, with widths in whole ratios. The two names draw alike.
GeneratorKind mirror_kind();
GeneratorKind biaspair_kind();

}  // namespace cairo
