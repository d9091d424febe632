#pragma once

#include "interpreter/extract/conductor_slabs.hpp"
#include "physics/field/field_solver.hpp"

namespace cairo {

/// The slabs as solids in the technology's stack. Diffusion rises to just under the gates, and a well is the
/// substrate's surface.
FieldProblem field_problem(const Slabs& slabs, const SheetStack& stack);

/// The same from shapes, as `slabs_of` takes them.
FieldProblem field_problem(const std::vector<Shape>& shapes, const Technology& tech, NetId substrate);

}  // namespace cairo
