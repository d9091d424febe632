#pragma once

#include "core/layout/flatten.hpp"
#include "core/technology/technology.hpp"

namespace cairo {

/// Takes a port's pin away, and the routed wires that lead to nothing else. Rails and the template's own
/// wires stay. `flat` is of `top`.
void remove_pin_stub(const FlatLayout& flat, const Technology& tech, NetId port, Cell& top);

}  // namespace cairo
