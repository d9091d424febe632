#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/floorplan/assembly.hpp"

namespace cairo {

/// What fill on any layer must keep away from: every device but a transistor that need not match, the
/// keep-outs, and the wires of nets that are sensitive, shielded, bounded, mirrored or on a matched gate.
std::vector<Box> quiet_zones(const Assembly& assembly, const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
