#pragma once

#include <vector>

#include "core/layout/flatten.hpp"
#include "physics/field/field_solver.hpp"

namespace cairo {

/// The shapes of a layout as solids in the technology's stack. A conductor's number is its net's.
///
/// `shapes` may lie on any layer and may overlap. A cut is a shape on its own layer, and takes the net above
/// it if it has none. Any other shape with no net is ground: fill, and the inner nets of black boxes.
/// Diffusion rises to just under the gates, and a well is the substrate's surface. `substrate` may be no_net.
///
/// The field within each of these groups is left to the devices' models:
///  - the substrate, wells, diffusion, gates and resistors' bodies, all together. A gate is poly within 50 nm
///    of diffusion, so the diffusion must go on under it unless it has the role `gate`. A shape with the role
///    `body` and no net goes to the nets that touch it, half to each;
///  - a capacitor's plate, and the bottom conductor under it as far as its enclosure.
/// All other field counts, such as that from a gate to the contacts beside it. No other role matters.
FieldProblem field_problem(const std::vector<Shape>& shapes, const Technology& tech, NetId substrate);

/// Every shape, wire and single cut of a layout, as `field_problem` takes them.
std::vector<Shape> shapes_for_field(const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
