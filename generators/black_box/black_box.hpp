#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// A fixed cell from outside, with its pins brought up to the routing layers.
GeneratorKind black_box_kind();

}  // namespace cairo
