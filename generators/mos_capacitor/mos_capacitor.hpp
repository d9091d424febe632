#pragma once

#include "core/technology/device_class.hpp"

namespace cairo {

/// A gate over silicon that is contacted as one plate: a MOS capacitor or a varactor.
const DeviceClass& mos_capacitor_class();

}  // namespace cairo
