#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// The module's rails along the edges of its cell, still of endless length. Where the outermost metal is a
/// strap of the rail's own net, the rail is drawn over it, which saves the gap and joins them all along.
std::vector<Wire> place_rails(const PlacedModule& placed, const FlatLayout& flat,
                              const std::vector<KeepOut>& keep_outs);

}  // namespace cairo
