// A line of diffusion contacts, with the metal on it, is a wall beside each gate. No table covers the field
// between them, yet in a transistor it is about a third of all wiring capacitance.
#include "interpreter/extract/conductors.hpp"
#include "interpreter/extract/lateral.hpp"

namespace cairo {
namespace {

/// Per micrometre of the gate's width: the field to its side, and that to the near half of its top.
double wall_af(const Technology& tech, const Cut& cut, Length space, Length gate_length) {
  const Layer& poly = tech[tech.poly];
  const Layer& m1 = tech[tech.metal(1)];
  // The gaps between the cuts make the wall seem further away.
  const double s = space.um() + 0.04 * cut.space.um();
  const double wall_um = m1.height_um + m1.thickness_um - poly.height_um - poly.thickness_um;
  const double top_um = 1 / (2 / gate_length.um() + 1 / (3 * wall_um));
  return vacuum_af_per_um * poly.permittivity *
         (poly.thickness_um / s + 0.7 * std::log(1 + top_um / s) + 0.1);
}

}  // namespace

void add_contact_walls(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                       CapacitanceMatrix& matrix) {
  const Conductors::Sheet& diffusion = conductors.sheets()[conductors.sheet_of(tech.diffusion)];
  const Conductors::Sheet& poly = conductors.sheets()[conductors.sheet_of(tech.poly)];
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const Via& via : occurrence.cell->vias) {
      const Cut& cut = tech.cut(via.cut);
      if (cut.lower != tech.diffusion) continue;
      const Box wall = occurrence.transform(via.field);
      Box junction = Box::none();
      diffusion.boxes.touching(Box::at(wall.centre()), [&](size_t i) {
        if (diffusion.pieces[i].role == Role::junction) junction = junction.hull(diffusion.boxes[i]);
      });
      poly.boxes.touching(junction, [&](size_t i) {
        if (poly.pieces[i].role != Role::gate) return;
        const Box& gate = poly.boxes[i];
        const Point apart = gate.separation(wall);
        const Axis across = apart.x > apart.y ? Axis::x : Axis::y;
        const Length facing = max(gate[other(across)].size(), cut.size);
        matrix.add(occurrence.flat(via.net), poly.pieces[i].net,
                   facing.um() * wall_af(tech, cut, apart[across], gate[across].size()));
      });
    }
  }
}

}  // namespace cairo
