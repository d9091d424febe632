#pragma once

#include <vector>

#include "core/layout/flatten.hpp"

namespace cairo {

/// What hangs on one pin of a logic cell or another black box, as the antenna rules see it.
struct FixedPinLoad {
  NetId net = no_net;
  Patch metal;  ///< A piece of the pin.
  double gate_um2 = 0;
  double diode_um2 = 0;  ///< An estimate on the low side, from the contacts.
};

/// For every pin of every black box that has a contact to poly or to diffusion, placed and with its flat net.
std::vector<FixedPinLoad> fixed_pin_loads(const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
