#pragma once

#include "core/technology/technology.hpp"

namespace cairo {

/// The narrowest wire that holds a via to each neighbouring metal with no pad sticking out.
Length standard_width(const Technology& tech, LayerId conductor);

/// From one standard wire to the next, on the coarser of m2 and m3.
Length routing_pitch(const Technology& tech);

/// The width at which a wire, and the vias where two such wires cross, can carry `amps`.
Length width_for_current(const Technology& tech, LayerId conductor, double amps);

/// What a strip or a field of cuts can carry. Infinite where the technology sets no limit.
double current_limit(const Layer& layer, Length width);
double current_limit(const Cut& cut, int64_t count);

}  // namespace cairo
