#include "generators/fingers/row_painter.hpp"

#include <algorithm>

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
  const auto strap = std::ranges::find(straps, line.net, &Shape::net);
  if (strap != straps.end()) add_crossing(cell_, tech_, line, *strap);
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

Shape RowPainter::add_strap(const Interval& x, Length y, NetId net, bool is_terminal) {
  const Shape strap{tech_.metal(2), {x, Interval::around(y, style_.strap_width(net))}, net};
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
