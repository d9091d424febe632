#pragma once

#include "core/technology/technology.hpp"

namespace cairo {

/// How far a stated finger may be changed.
constexpr double most_current_change_percent = 2;

/// The most that a transistor's current changes, at any gate voltage, when its fingers go from one width to
/// another. Empty if the widths differ and the technology does not say.
std::optional<double> current_change_percent(const Technology& tech, const DeviceType& type, Length length,
                                             double from_um, double to_um);

}  // namespace cairo
