#include "generators/common/contacts.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

CutId cut_joining(const Technology& tech, LayerId a, LayerId b) {
  return tech.cut_above(tech[a].level < tech[b].level ? a : b);
}

}  // namespace

Length contact_line_width(const Technology& tech) {
  const LayerId m1 = tech.metal(1);
  const Box field = Box::at({}).grown(stack_cut_size(tech, tech.poly, m1) / 2);
  return tech.even(max(standard_width(tech, m1), stack_pad(tech, tech.poly, m1, m1, field, Axis::y).width()));
}

Box add_contact_line(Cell& cell, const Technology& tech, LayerId from, const Box& base, Axis along,
                     NetId net) {
  const LayerId m1 = tech.metal(1);
  const Length centre = round_down(base[other(along)].centre(), tech.grid);
  const Box field = Box::along(along, base[along].grown(-tech.cut(tech.cut_above(from)).below.end),
                               Interval::around(centre, stack_cut_size(tech, from, m1)));
  add_via_stack(cell, tech, from, m1, field, along, net);
  return field;
}

void add_crossing(Cell& cell, const Technology& tech, const Shape& vertical, const Shape& horizontal) {
  const CutId id = cut_joining(tech, vertical.layer, horizontal.layer);
  const Cut& cut = tech.cut(id);
  const Box field{vertical.box.x.grown(-cut.enclosure_by(vertical.layer).side),
                  horizontal.box.y.grown(-cut.enclosure_by(horizontal.layer).side)};
  cell.vias.push_back({id, field, vertical.net});
}

Length crossing_overhang(const Technology& tech, LayerId layer, LayerId crossed) {
  const Cut& cut = tech.cut(cut_joining(tech, layer, crossed));
  return max(0, cut.enclosure_by(layer).end - cut.enclosure_by(crossed).side);
}

Length two_cut_width(const Technology& tech, LayerId layer, LayerId crossed) {
  const Cut& cut = tech.cut(cut_joining(tech, layer, crossed));
  return tech.even(2 * cut.size + cut.space + 2 * cut.enclosure_by(layer).side);
}

Length space_between_straps(const Technology& tech, int metal, Length width) {
  const Cut& cut = tech.cut(tech.cut_above(tech.metal(metal - 1)));
  return max(tech[tech.metal(metal)].clearance(width), tech[cut.layer].field_space - 2 * cut.above.side);
}

void add_stitches(Cell& cell, const Technology& tech, const Shape& lower, const Shape& upper,
                  int64_t most_cuts) {
  const CutId id = tech.cut_above(lower.layer);
  const Cut& cut = tech.cut(id);
  const Box field = lower.box.grown(-cut.below.end, -cut.below.side)
                        .common(upper.box.grown(-cut.above.end, -cut.above.side));
  const CutArray all(cut, field, tech.grid);
  const Length couple = tech.even(2 * cut.size + cut.space);
  const int64_t couples =
      std::max<int64_t>(1, std::min(most_cuts / (2 * std::max<int64_t>(1, all.rows)),
                                    steps_in(field.width(), couple + tech.field_gap(cut) + 2 * tech.grid)));
  if (all.count() <= most_cuts || all.columns <= 2) return cell.vias.push_back({id, field, lower.net});
  for (int64_t i = 0; i < couples; ++i) {
    const Length centre = tech.snap(field.x.low + (2 * i + 1) * field.width() / (2 * couples));
    cell.vias.push_back({id, {Interval::around(centre, couple), field.y}, lower.net});
  }
}

Shape add_tap(Cell& cell, const Technology& tech, CoverPainter& covers, const Box& tap, Axis along,
              const Interval& contacted, NetId net) {
  const LayerId m1 = tech.metal(1);
  cell.add(Shape{tech.tap, tap, net, Role::tap});
  covers.paint(Part::taps, tap);
  const Box base = Box::along(along, contacted, tap[other(along)]);
  const Box field = add_contact_line(cell, tech, tech.tap, base, along, net);
  const Box line =
      Box::along(along, contacted, Interval::around(field[other(along)].centre(), contact_line_width(tech)));
  const Shape metal{m1, line.hull(stack_pad(tech, tech.tap, m1, m1, field, along)), net};
  cell.add(metal);
  return metal;
}

void add_tap_strip(Cell& cell, const Technology& tech, CoverPainter& covers, const DeviceType& style,
                   Interval x, Length y, NetId net, double amps) {
  const LayerId m2 = tech.metal(2);
  x = x.at_least(4 * style.mos.tap_width, tech.grid);
  const Shape metal =
      add_tap(cell, tech, covers, {x, Interval::around(y, style.mos.tap_width)}, Axis::x, x, net);
  const Shape strap{m2, {x, Interval::around(y, width_for_current(tech, m2, amps))}, net};
  cell.add(strap);
  add_stitches(cell, tech, metal, strap);
  cell.connectors.push_back({net, {{m2, strap.box}}});
}

Length ring_corner_margin(const Technology& tech) {
  Length margin;
  for (const CutId id : tech.cuts_between(tech.tap, tech.metal(1))) {
    const Cut& cut = tech.cut(id);
    margin = max(margin, cut.size + max(cut.array_space,
                                        tech[cut.upper].clearance() + cut.above.side + cut.above.end));
  }
  return margin;
}

}  // namespace cairo
