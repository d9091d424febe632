#pragma once

#include <vector>

#include "core/layout/flatten.hpp"
#include "interpreter/extract/process_sheets.hpp"

namespace cairo {

/// The shapes of a layout as the field solver and the fast model both take them. A conductor's number is its
/// net's.
///
/// `shapes` may lie on any layer and may overlap. A cut is a shape on its own layer, and takes the net above
/// it if it has none. Any other shape with no net is ground: fill, and the inner nets of black boxes.
/// `substrate` may be no_net.
///
/// The field within each of these groups is left to the devices' models:
///  - the substrate, wells, diffusion, gates and resistors' bodies, all together. A gate is poly within 50 nm
///    of diffusion, so the diffusion must go on under it. A shape with the role `body` and no net goes to the
///    nets that touch it, half to each;
///  - a capacitor's plate, and the bottom conductor under it as far as its enclosure.
/// All other field counts, such as that from a gate to the contacts beside it. No other role matters.
Slabs slabs_of(const std::vector<Shape>& shapes, const Technology& tech, const ProcessSheets& sheets,
               NetId substrate);

/// The solver wants each cut. The fast model merges an array into a bar, so it may as well be given one.
enum class Cuts { single, as_bars };

/// Every shape, wire and cut of a layout, as `slabs_of` takes them.
std::vector<Shape> conducting_shapes(const FlatLayout& flat, const Technology& tech, Cuts cuts);

}  // namespace cairo
