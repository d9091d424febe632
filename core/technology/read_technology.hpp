#pragma once

#include "core/technology/technology.hpp"

namespace cairo {

/// Reads and checks a technology file. docs/technology.md describes the format.
Technology read_technology(const Source& file, const std::vector<const DeviceClass*>& classes);

}  // namespace cairo
