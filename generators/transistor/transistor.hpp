#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// One transistor, folded into fingers and rows.
GeneratorKind transistor_kind();

}  // namespace cairo
