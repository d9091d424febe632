#pragma once

#include "interpreter/route/free_room.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {

/// A riser is no thicker, so that it never needs the space of the widest metal.
constexpr Length widest_pad = 8000;

/// The largest boxes within `window` that overlap no obstacle and are at least `least` thick. They overlap
/// each other.
std::vector<Box> rooms_between(const Box& window, const std::vector<Box>& obstacles, Length least);

/// What `find(window)` gives, and with an axis also the image of what it gives on the other side.
template <class Find>
std::vector<Box> on_both_sides(const Box& window, std::optional<Length> axis, Find&& find) {
  std::vector<Box> boxes = find(window);
  if (!axis) return boxes;
  for (const Box& box : find(reflected(window, *axis))) boxes.push_back(reflected(box, *axis));
  return boxes;
}

/// A riser's pads above m2 may merge into wide metal, and keep its space. Those on m2 stay thin, as the
/// straps are close.
Length assumed_thickness(const Technology& tech, LayerId layer);

/// What metal of a net and some `thickness` must stay out of within a window: other nets with their space,
/// and keep-outs.
std::vector<Box> obstacles_to(const FreeRoom& room, const Technology& tech, LayerId layer, NetId net,
                              const Box& window, Length thickness);

/// What new cuts must stay out of within a window, if their images in `axis` are to fit too.
std::vector<Box> cuts_in_the_way(const FreeRoom& room, const Technology& tech, const Cut& cut,
                                 const Box& window, std::optional<Length> axis);

/// The part of `span` of at most `size` that is nearest to being centred on `at`.
Interval part_near(const Interval& span, Length size, Length at, const Technology& tech);

/// As many of the `wanted` cuts as fit in `space`, as near to square and to `foot` as they can be.
Box field_near(const Box& foot, const Box& space, const Cut& cut, int64_t wanted, const Technology& tech);

/// A new piece of metal, with the patches that close the notches and necks between it and its own net's.
/// Nothing if any of them meets an obstacle. The `planned` metal counts as if it were there.
std::optional<std::vector<Shape>> with_patches(const FreeRoom& room, const Technology& tech,
                                               const Shape& piece, Length thickness,
                                               const std::vector<Shape>& planned);

}  // namespace cairo
