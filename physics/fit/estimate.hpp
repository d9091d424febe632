#pragma once

#include <cstdint>
#include <vector>

#include "physics/fit/edge_network.hpp"

namespace cairo {

/// The fast model of one stack.
struct CapacitanceFit {
  SheetStack stack;
  std::vector<Outlook> outlooks;
  std::vector<std::vector<ChannelWeights>> weights;  ///< By outlook and channel.

  /// With all weights at zero.
  explicit CapacitanceFit(SheetStack sheets);
  EdgeNetwork network(size_t outlook) const { return {outlooks[outlook], weights[outlook]}; }
};

/// The capacitances of a layout, and where they lie.
struct EstimatedCapacitances {
  /// The capacitance between two conductors is the sum of all their entries, in either order.
  struct Coupling {
    int conductor = ground_conductor;
    int other = ground_conductor;
    float attofarads = 0;
  };
  /// Roughly how much of a conductor's total lies on one box. The boxes may overlap.
  struct Load {
    Box box;
    uint32_t sheet = 0;
    int conductor = ground_conductor;
    float attofarads = 0;
  };
  std::vector<Coupling> couplings;
  std::vector<Load> loads;
};

/// The slabs must be merged. Large layouts are shared among the cores, with the same result.
EstimatedCapacitances estimate_capacitances(const Slabs& slabs, const CapacitanceFit& fit);

}  // namespace cairo
