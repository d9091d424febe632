#pragma once

#include <cstdint>
#include <limits>

#include "generators/common/covers.hpp"

namespace cairo {

/// The width of an m1 line that holds a row of contacts and a row of vias.
Length contact_line_width(const Technology& tech);

/// Adds a line of contacts from diffusion, tap or poly up to m1, centred in `base` and running along an axis.
/// Returns their field. The m1 is the caller's to draw.
Box add_contact_line(Cell& cell, const Technology& tech, LayerId from, const Box& base, Axis along,
                     NetId net);

/// Adds the vias where a vertical and a horizontal strip cross. Each must reach past the other.
void add_crossing(Cell& cell, const Technology& tech, const Shape& vertical, const Shape& horizontal);

/// How far `layer` must reach past the side of a strip on `crossed` to enclose the vias of a crossing.
Length crossing_overhang(const Technology& tech, LayerId layer, LayerId crossed);

/// The width at which a strip on `layer` has two cuts side by side where it crosses one on `crossed`.
Length two_cut_width(const Technology& tech, LayerId layer, LayerId crossed);

/// The space between two straps of a width on a metal, which also parts the vias that lead up to them.
Length space_between_straps(const Technology& tech, int metal, Length width);

/// Adds the vias between two horizontal strips, one above the other. If more than `most_cuts` would fit, they
/// are spread out in couples, of which there is at least one.
void add_stitches(Cell& cell, const Technology& tech, const Shape& lower, const Shape& upper,
                  int64_t most_cuts = std::numeric_limits<int64_t>::max());

/// Adds a tap with its implant, and contacts it and covers it with m1 over the range `contacted`. Returns the
/// m1.
Shape add_tap(Cell& cell, const Technology& tech, CoverPainter& covers, const Box& tap, Axis along,
              const Interval& contacted, NetId net);

/// Adds a horizontal tap centred on `y`, with an m2 strap on it as a connector.
void add_tap_strip(Cell& cell, const Technology& tech, CoverPainter& covers, const DeviceType& style,
                   Interval x, Length y, NetId net, double amps);

/// How far the contacts of a ring's side keep from the centre line of its top and bottom.
Length ring_corner_margin(const Technology& tech);

}  // namespace cairo
