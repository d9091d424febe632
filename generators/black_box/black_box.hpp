#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// A fixed cell from outside, with its pins brought up to the routing layers.
GeneratorKind black_box_kind();
/// The same for one of the PDK's metal-finger capacitors, whose artwork and pins need no stating.
GeneratorKind finger_capacitor_kind();

}  // namespace cairo
