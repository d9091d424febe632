#pragma once

#include "core/technology/device_class.hpp"

namespace cairo {

/// A vertical bipolar transistor. Its model holds for one geometry, so it has no size but its number of
/// copies.
const DeviceClass& bipolar_class();

}  // namespace cairo
