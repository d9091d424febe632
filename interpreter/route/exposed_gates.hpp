#pragma once

#include "core/layout/flatten.hpp"

namespace cairo {

/// A gate that breaks an antenna rule in a finished layout, and what would save it. At most one of the two
/// areas is above zero, and neither if nothing beside the device can help.
struct ExposedGate {
  OccurrenceId device;
  NetId net = no_net;
  double more_diode_um2 = 0;
  double more_gate_um2 = 0;  ///< For a gate on a supply, whose taps are all the diode that counts.
};

/// Measures the symbolic shapes as the check on the masks will. Gates that are joined are listed once, at the
/// lowest level where they fail.
std::vector<ExposedGate> find_exposed_gates(const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
