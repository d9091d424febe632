#include "generators/fingers/row_painter.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"

namespace cairo {

void RowPainter::add_junction(const Box& box, NetId net) {
  if (box.has_area()) cell_.add(Shape{tech_.diffusion, box, net, Role::junction});
}

void RowPainter::add_junction_contacts(const Box& box, NetId net) {
  add_contact_line(cell_, tech_, tech_.diffusion, box, Axis::y, net);
}

Shape RowPainter::column_line(Length x, const Interval& y, NetId net) const {
  return {tech_.metal(1), {Interval::around(x, style_.line), y}, net};
}

void RowPainter::add_line(const Shape& line, const std::vector<Shape>& straps) {
  cell_.add(line);
  join_to_strap(line, straps);
}

void RowPainter::join_to_strap(const Shape& line, const std::vector<Shape>& straps) {
  for (const Shape& strap : straps) {
    if (strap.net == line.net) add_crossing(cell_, tech_, line, strap);
  }
}

Shape RowPainter::raise(Shape line) {
  const Length x = line.box.x.centre();
  while (line.layer != style_.spur_layer) {
    const CutId id = tech_.cut_above(line.layer);
    const Cut& cut = tech_.cut(id);
    cell_.vias.push_back(
        {id,
         {Interval::around(x, cut.size), line.box.y.grown(-max(cut.below.end, cut.above.end))},
         line.net});
    line = {cut.upper, {Interval::around(x, standard_width(tech_, cut.upper)), line.box.y}, line.net};
    if (line.layer != style_.spur_layer) cell_.add(line);
  }
  return line;
}

void RowPainter::add_spurs(const Shape& line, const std::vector<Shape>& straps) {
  // Spurs that start at the line's ends couple less to their neighbours than ones that run all along it.
  const Interval whole = line.box.y;
  const Length foot = style_.spur_foot(line.net);
  const bool is_short = whole.size() < 2 * foot + tech_[style_.spur_layer].clearance();
  std::optional<Shape> raised;
  for (const Shape& strap : straps) {
    if (strap.net != line.net) continue;
    const Interval end = strap.box.y.low > whole.low ? Interval{whole.high - foot, whole.high}
                                                     : Interval{whole.low, whole.low + foot};
    if (!raised || !is_short) raised = raise({line.layer, {line.box.x, is_short ? whole : end}, line.net});
    const Shape head{style_.spur_layer,
                     {Interval::around(line.box.x.centre(), style_.spur_head),
                      strap.box.y.grown(crossing_overhang(tech_, style_.spur_layer, style_.strap_layer))},
                     line.net};
    const Box spur{raised->box.x, raised->box.y.hull(head.box.y)};
    cell_.add(Shape{head.layer, spur, line.net});
    if (!spur.contains(head.box)) cell_.add(head);
    add_crossing(cell_, tech_, head, {style_.strap_layer, strap.box, strap.net});
  }
}

void RowPainter::add_finger(const Box& channel, const Interval& poly_y, NetId gate) {
  cell_.add(Shape{tech_.diffusion, channel, no_net, Role::channel});
  cell_.add(Shape{tech_.poly, channel, gate, Role::gate});
  cell_.add(Shape{tech_.poly, {channel.x, {poly_y.low, channel.y.low}}, gate});
  cell_.add(Shape{tech_.poly, {channel.x, {channel.y.high, poly_y.high}}, gate});
}

Box RowPainter::add_gate_head(const Box& poly, NetId net) {
  cell_.add(Shape{tech_.poly, poly, net});
  return add_contact_line(cell_, tech_, tech_.poly, poly, Axis::x, net);
}

Shape RowPainter::add_strap(const Box& box, NetId net, bool is_terminal) {
  const Shape strap{tech_.metal(2), box, net};
  cell_.add(strap);
  for (Shape below = strap; is_terminal && below.layer != style_.strap_layer;) {
    const Shape above{tech_.metal(tech_.metal_number(below.layer) + 1), strap.box, net};
    cell_.add(above);
    add_stitches(cell_, tech_, below, above);
    below = above;
  }
  return strap;
}

}  // namespace cairo
