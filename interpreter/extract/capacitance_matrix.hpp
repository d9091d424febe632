#pragma once

#include <algorithm>

#include "interpreter/extract/parasitics.hpp"

namespace cairo {

/// Adds up the capacitance that each part of the model finds between two nets.
class CapacitanceMatrix {
 public:
  CapacitanceMatrix(Parasitics& nets, NetId substrate) : nets_(nets), substrate_(substrate) {}

  /// `other` is no_net for the substrate.
  void add(NetId net, NetId other, double attofarads) {
    if (other == net || attofarads == 0) return;
    if (other == no_net) {
      if (net != substrate_) nets_[net].ground_ff += attofarads / 1e3;
      return;
    }
    // Kept with the later net, which is never a supply with thousands of neighbours.
    auto& list = nets_[std::max(net, other)].coupling_ff;
    const auto known = std::ranges::find(list, std::min(net, other), &std::pair<NetId, double>::first);
    (known == list.end() ? list.emplace_back(std::min(net, other), 0) : *known).second += attofarads / 1e3;
  }

  /// Lists every coupling with both its nets.
  void close() {
    for (NetParasitics& net : nets_) std::ranges::sort(net.coupling_ff);
    for (const NetId later : nets_.ids()) {
      for (const auto& [earlier, femtofarads] : nets_[later].coupling_ff)
        nets_[earlier].coupling_ff.emplace_back(later, femtofarads);
    }
  }

 private:
  Parasitics& nets_;
  NetId substrate_;
};

}  // namespace cairo
