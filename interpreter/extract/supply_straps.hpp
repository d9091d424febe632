#pragma once

#include "interpreter/extract/wiring_network.hpp"

namespace cairo {

/// For each connector of each device, its point with the fewest `ohms`, which are by node. `nets` has the
/// terminals of `wiring`.
std::vector<WiringNetwork::Place> best_places_on_straps(const FlatLayout& flat, const WiringNetwork& wiring,
                                                        const Parasitics& nets,
                                                        const std::vector<double>& ohms);

}  // namespace cairo
