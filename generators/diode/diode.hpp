#pragma once

#include "core/technology/device_class.hpp"

namespace cairo {

/// A junction inside a ring of taps.
const DeviceClass& diode_class();

}  // namespace cairo
