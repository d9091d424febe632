// The top cell's ports as a digital flow sees them: supplies apart from signals, and bits gathered into
// buses.
#pragma once

#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// What a router must treat a port as.
enum class PortUse { signal, power, ground };

/// A rail may carry a bias or a reference, which is a signal.
PortUse use_of(const Extracted& extracted, NetId net);

/// "input", "output" or "inout". Only a tile's pins are known to be other than the last.
std::string direction_of(const Extracted& extracted, const std::string& port);

/// One port, or all the bits of a bus.
struct PortGroup {
  std::string name;
  PortUse use = PortUse::signal;
  std::optional<int> lowest_bit;  ///< Set for a bus.
  std::vector<NetId> nets;        ///< From the lowest bit.

  int highest_bit() const { return lowest_bit.value_or(0) + static_cast<int>(nets.size()) - 1; }
};

/// Signals named like a[0], a[1] make a bus, if no bit between them is missing and no port is called a.
std::vector<PortGroup> port_groups(const Extracted& extracted);

}  // namespace cairo
