#pragma once

#include <vector>

#include "core/layout/cell.hpp"
#include "masks/trace/net_map.hpp"

namespace cairo {

/// One finger, segment or unit, on the nets of a `NetMap`.
struct FoundDevice {
  const DeviceType* type = nullptr;
  ByTerminal<NetId> nets;
  Length width;
  Length length;
  std::vector<Box> core;  ///< Its gate, body, junction or plate.
  Box box;                ///< The largest piece of that.
  bool is_in_diffusion = false;
  int fingers = 1;
};

/// Asks each kind of device for its own, and warns of what looks like one and is none. They come from the
/// bottom up, and then from the left.
std::vector<FoundDevice> find_devices(const MaskSet& masks, const NetMap& nets, Diagnostics& warnings);

}  // namespace cairo
