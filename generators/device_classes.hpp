#pragma once

#include "core/technology/device_class.hpp"

namespace cairo {

/// Every kind of device that a technology file may describe.
const std::vector<const DeviceClass*>& device_classes();

/// Reads and checks a technology file. docs/technology.md describes the format.
Technology read_technology(const Source& file);

}  // namespace cairo
