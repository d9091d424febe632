#pragma once

#include <cstddef>
#include <vector>

#include "masks/trace/find_devices.hpp"

namespace cairo {

/// A device, and the cell that it goes into.
struct HousedDevice {
  DrawnDevice device;
  size_t home = 0;
};

/// The devices as a netlist has them: named, with their values and their shares of the junctions. Equal
/// fingers in parallel become one device if they have one home.
std::vector<HousedDevice> list_devices(const std::vector<FoundDevice>& found,
                                       const std::vector<size_t>& homes, const std::vector<Shape>& junctions);

}  // namespace cairo
