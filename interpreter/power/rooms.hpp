#pragma once

#include "interpreter/route/free_room.hpp"

namespace cairo {

/// A riser is no thicker, so that it never needs the space of the widest metal.
constexpr Length widest_pad = 8000;

/// The largest boxes within `window` that overlap no obstacle and are at least `least` thick. They overlap
/// each other.
std::vector<Box> rooms_between(const Box& window, const std::vector<Box>& obstacles, Length least);

/// What metal of a net on a layer must stay out of within a window: other nets with their space, and
/// keep-outs.
std::vector<Box> obstacles_to(const FreeRoom& room, const Technology& tech, LayerId layer, NetId net,
                              const Box& window);

/// A new piece of metal, with the patches that close the notches and necks between it and its own net's.
/// Nothing if any of them meets an obstacle.
std::optional<std::vector<Shape>> with_patches(const FreeRoom& room, const Technology& tech,
                                               const Shape& piece);

}  // namespace cairo
