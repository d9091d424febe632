#include "interpreter/extract/field_problem.hpp"

#include <vector>

#include "core/geometry/box_index.hpp"
#include "physics/field/dielectric_stack.hpp"

namespace cairo {
namespace {

/// Enough for a walk to tell a well from the substrate.
constexpr double well_height_um = 0.002;

/// A side that abuts more metal stays, or a slit would open there.
Box with_free_sides_moved(const Box& box, Length growth, const BoxIndex& metal) {
  Box moved = box;
  for (const Side side : all_sides) {
    const int outwards = is_high(side) ? 1 : -1;
    Box beside = box;
    beside[axis_of(side)] = Interval::between(box.edge(side), box.edge(side) + outwards);
    if (box[axis_of(side)].size() > -4 * growth && !metal.covers(beside))
      moved.edge(side) += outwards * growth;
  }
  return moved;
}

}  // namespace

FieldProblem field_problem(const Slabs& slabs, const SheetStack& stack) {
  FieldProblem problem{.dielectrics = stack.dielectrics};
  const DielectricStack dielectrics(stack.dielectrics);
  for (size_t index = 0; index < slabs.size(); ++index) {
    const Sheet& sheet = stack.sheets[index];
    const Coat& coat = sheet.coat;
    // A thin coat acts as a layer of the dielectric round it that has the same capacitance. The difference in
    // thickness goes to the conductor.
    const auto growth_um = [&](double coat_um, double z) {
      return coat_um * (1 - dielectrics.permittivity_at(z) / coat.permittivity);
    };
    const Length growth = Length::from_um(growth_um(coat.side_um, (sheet.bottom_um + sheet.top_um) / 2));
    const double top = sheet.kind == Sheet::Kind::well
                           ? well_height_um
                           : sheet.top_um + growth_um(coat.top_um, sheet.top_um + coat.top_um);
    const BoxIndex metal = growth == 0 ? BoxIndex() : index_of(slabs[index]);
    for (const Slab& slab : slabs[index]) {
      const Box plan = growth == 0 ? slab.box : with_free_sides_moved(slab.box, growth, metal);
      problem.solids.push_back({Cuboid::over(plan, sheet.bottom_um, top), slab.conductor, slab.device});
    }
  }
  return problem;
}

FieldProblem field_problem(const std::vector<Shape>& shapes, const Technology& tech, NetId substrate) {
  const ProcessSheets sheets(tech);
  FieldProblem problem = field_problem(slabs_of(shapes, tech, sheets, substrate), sheets.stack);
  if (substrate != no_net) problem.tied_to_ground = substrate.number();
  return problem;
}

}  // namespace cairo
