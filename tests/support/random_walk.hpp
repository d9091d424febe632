#pragma once

#include "core/layout/flatten.hpp"

namespace cairo::testing {

struct WalkedCapacitance {
  double total_ff = 0;
  double standard_error_ff = 0;
  std::map<std::string, double> by_layer_ff;  ///< Of the part that is on the net's own wiring.
  std::map<NetId, double> coupling_ff;        ///< Likewise, but with the field between plates.
};

/// Each net's wiring capacitance from a three-dimensional field solution of the whole layout, cuts included.
/// Conductors have the technology's heights and thicknesses. The dielectric is uniform, with the permittivity
/// of the layer that the flux leaves. What lies between two parts of devices is left to their models.
ByNet<WalkedCapacitance> walk_capacitances(const FlatLayout& flat, const Technology& tech, int walks_per_net);

}  // namespace cairo::testing
