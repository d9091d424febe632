#pragma once

#include <vector>

#include "masks/trace/name_nets.hpp"
#include "masks/trace/trace.hpp"

namespace cairo {

/// The masks as a symbolic layout, on the nets of `names`.
TracedLayout redraw(const SortedLayers& layers, const MaskSet& masks, const NetMap& nets,
                    const std::vector<FoundDevice>& devices, const NetNames& names);

}  // namespace cairo
