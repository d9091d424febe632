#pragma once

#include "interpreter/extract/parasitics.hpp"

namespace cairo {

/// Makes whole the networks of a layout that was traced from masks, where a device's cell need not hold a
/// shape for each terminal and wires need not join all of a net. A terminal with no shape, such as a bulk,
/// takes the node of the nearest like one. Parts that only a well joins are tied to the pin.
void complete_networks(const FlatLayout& flat, Parasitics& nets);

}  // namespace cairo
