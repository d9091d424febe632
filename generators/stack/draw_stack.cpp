#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "generators/common/contacts.hpp"
#include "generators/fingers/row_painter.hpp"
#include "generators/stack/row.hpp"

namespace cairo {
namespace {

/// One row without its tap, with the top of its diffusion at y = 0.
struct DrawnRow {
  Cell cell;
  Box diffusion = Box::none();
  Box poly = Box::none();
  Length tap;  ///< The centre line of the tap below.
};

/// Fingers of any width on one diffusion, with a head for each run of gates and straps on shared tracks.
class StackedRow {
 public:
  StackedRow(const Request& request, const ArrayStyle& style, const StackRow& row, const Interval& edges)
      : request_(request),
        style_(style),
        tech_(style.tech),
        rules_(style.type.mos),
        row_(row),
        edges_(edges),
        m1_(tech_.metal(1)),

        m1_space_(tech_[m1_].clearance()),
        overhang_(crossing_overhang(tech_, m1_, tech_.metal(2))),
        painter_(drawn_.cell, style) {}

  DrawnRow draw() {
    const Box contact = Box::at({}).grown(style_.contact / 2);
    contact_end_ = stack_pad(tech_, tech_.poly, m1_, m1_, contact, Axis::y).y.high - contact.y.high;
    columns_top_ = max(0, contact_end_ - tech_.cut(tech_.cut_above(tech_.diffusion)).below.end);
    const Length tallest = std::ranges::max_element(row_.columns, {}, &StackRow::Column::height)->height;
    column_straps_ = draw_straps(row_.column_straps, columns_top_ - overhang_, -1, tallest);
    for (const StackRow::Column& column : row_.columns) draw_junction(column);
    draw_heads();
    std::vector<Shape> lines;
    for (const StackRow::Column& column : row_.columns) {
      if (column.is_contacted) lines.push_back(line_of(column));
    }
    place_tap(tallest, lines);
    for (Shape& line : lines) {
      if (line.net == style_.bulk) line.box.y.low = drawn_.tap;
      painter_.add_line(line, column_straps_);
    }
    painter_.covers().paint(Part::diffusion, drawn_.diffusion);
    return std::move(drawn_);
  }

 private:
  /// Lays the tracks from `start` in the direction `step`. Where there is `room`, they spread, to couple
  /// less.
  std::vector<Shape> draw_straps(const std::vector<StackRow::Strap>& straps, Length start, int step,
                                 Length room) {
    std::vector<Length> widths(track_count(straps));
    for (const StackRow::Strap& strap : straps) widths[strap.track] = max(widths[strap.track], strap.width);
    for (const Length width : widths) room -= width + style_.strap_space;
    const Length extra =
        round_down(min(max(0, room) / (widths.size() + 1), 2 * style_.strap_space), tech_.grid);
    std::vector<Length> centres;
    for (const Length width : widths) {
      centres.push_back(start + step * (extra + width / 2));
      start += step * (extra + width + style_.strap_space);
    }
    std::vector<Shape> shapes;
    for (const StackRow::Strap& strap : straps) {
      Interval x = strap.x;
      if (strap.exit == Side::west) x.low = edges_.low;
      if (strap.exit == Side::east) x.high = edges_.high;
      const Interval y = Interval::around(centres[strap.track], strap.width);
      const Shape& drawn = shapes.emplace_back(painter_.add_strap({x, y}, strap.net, strap.is_terminal));
      if (!strap.is_terminal) continue;
      Connector& connector =
          drawn_.cell.connectors.emplace_back(Connector{strap.net, {{drawn.layer, drawn.box}}});
      if (style_.strap_layer != drawn.layer) connector.patches.push_back({style_.strap_layer, drawn.box});
    }
    return shapes;
  }

  /// The height that a line must cover to cross its net's strap, if there is one.
  Interval crossing_of(NetId net, const std::vector<Shape>& straps) const {
    const auto strap = std::ranges::find(straps, net, &Shape::net);
    return strap == straps.end() ? Box::none().y : strap->box.y.grown(overhang_);
  }

  void draw_junction(const StackRow::Column& column) {
    const Box body{{column.left_width == column.height ? column.x.low : column.body.low,
                    column.right_width == column.height ? column.x.high : column.body.high},
                   {-column.height, 0}};
    for (const Box& part : {Box{{column.x.low, body.x.low}, {-column.left_width, 0}}, body,
                            Box{{body.x.high, column.x.high}, {-column.right_width, 0}}}) {
      painter_.add_junction(part, column.net);
    }
    drawn_.diffusion = drawn_.diffusion.hull(body);
    if (column.is_contacted) painter_.add_junction_contacts({column.body, body.y}, column.net);
  }

  Shape line_of(const StackRow::Column& column) const {
    Interval y =
        Interval{-column.height - columns_top_, columns_top_}.hull(crossing_of(column.net, column_straps_));
    y.low = min(y.low, y.high - tech_.least_length(m1_, style_.line));
    if (column.rises) y.high = bar_;
    return painter_.column_line(column.body.centre(), y, column.net);
  }

  void draw_heads() {
    const Length poly_width = tech_.even(
        max(style_.contact + 2 * tech_.cut(tech_.cut_above(tech_.poly)).below.side, tech_[tech_.poly].width));
    Length strap_half;
    for (const StackRow::Strap& strap : row_.gate_straps) {
      if (strap.track == 0) strap_half = max(strap_half, strap.width / 2);
    }
    const Length metal_half = max(style_.contact / 2 + contact_end_, style_.line / 2, strap_half + overhang_);
    bar_ = max(poly_width / 2 + rules_.poly_to_diffusion, rules_.gate_extension - poly_width / 2,
               rules_.gate_contact_to_diffusion + style_.contact / 2,
               style_.local_overhang + style_.local_space + style_.local_half,
               columns_top_ + m1_space_ + metal_half,
               columns_top_ - overhang_ + style_.strap_space + strap_half);
    const std::vector<Shape> straps = draw_straps(row_.gate_straps, bar_ - strap_half, 1, 0);
    Box contacts = Box::none();
    for (const StackRow::Head& head : row_.heads) {
      const Box poly{head.poly, Interval::around(bar_, poly_width)};

      drawn_.poly = drawn_.poly.hull(poly);
      contacts = contacts.hull(painter_.add_gate_head(poly, head.net));
      const Box metal{head.metal, Interval::around(bar_, 2 * metal_half)};
      Shape stub{m1_, {head.stub, metal.y.hull(crossing_of(head.net, straps))}, head.net};
      if (metal.area() < tech_[m1_].area)
        stub.box.y.high = max(stub.box.y.high, metal.y.low + tech_.least_length(m1_, style_.line));
      if (!stub.box.contains(metal)) drawn_.cell.add(Shape{m1_, metal, head.net});
      if (!metal.contains(stub.box) || metal == stub.box) drawn_.cell.add(stub);
      painter_.join_to_strap(stub, straps);
    }
    painter_.covers().paint(Part::gate_contacts, contacts);
    for (const StackRow::Gate& gate : row_.gates) {
      const NetId net = request_.elements[gate.element].nets[pin::gate];
      const Box channel{gate.x, {-gate.width, 0}};
      painter_.add_finger(channel, {channel.y.low - rules_.gate_extension, bar_ - poly_width / 2}, net);
    }
  }

  void place_tap(Length tallest, const std::vector<Shape>& lines) {
    const Length widest = std::ranges::max_element(row_.gates, {}, &StackRow::Gate::width)->width;
    Length depth = max(rules_.tap_width / 2 + max(tallest + rules_.tap_space,
                                                  widest + rules_.gate_extension + rules_.poly_to_diffusion),
                       tallest + style_.local_overhang + style_.local_space + style_.local_half);
    for (const Shape& line : lines) depth = max(depth, -line.box.y.low + m1_space_ + style_.line / 2);
    for (const Shape& strap : column_straps_)
      depth = max(depth, -strap.box.y.low + style_.strap_space + style_.strap_width(style_.bulk) / 2);
    drawn_.tap = -depth;
  }

  const Request& request_;
  const ArrayStyle& style_;
  const Technology& tech_;
  const DeviceType::Mos& rules_;
  const StackRow& row_;
  Interval edges_;
  LayerId m1_;

  Length m1_space_;
  Length overhang_;
  DrawnRow drawn_;
  RowPainter painter_;
  Length contact_end_;
  Length columns_top_;
  Length bar_;  ///< The centre line of the heads.
  std::vector<Shape> column_straps_;
};

void copy_into(Cell& cell, const Cell& row, const Transform& place) {
  for (const Shape& shape : row.shapes) cell.add(Shape{shape.layer, place(shape.box), shape.net, shape.role});
  for (const Via& via : row.vias) cell.vias.push_back({via.cut, place(via.field), via.net});
  for (const Connector& connector : row.connectors) {
    for (Patch& patch : cell.connectors.emplace_back(connector).patches) patch.box = place(patch.box);
  }
}

/// Takes the tap that was drawn last up to the other straps' layer, as no via would fit beside those.
void raise_tap_strap(Cell& cell, const ArrayStyle& style) {
  std::vector<Patch>& patches = cell.connectors.back().patches;
  Box box = patches[0].box;
  box.y = box.y.at_least(style.strap_width(style.bulk), style.tech.grid);
  RowPainter(cell, style).add_strap(box, style.bulk, true);
  patches.push_back({style.strap_layer, box});
}

/// Between the tops of two rows that face each other.
Length gap_between_heads(const Technology& tech, const Cell& a, const Cell& b) {
  Faces first;
  Faces second;
  expose(first, a, tech);
  expose(second, b, tech);
  return gap_between(tech, first[Side::north], second[Side::north]);
}

void record_devices(Cell& cell, const Request& request, const std::vector<StackRow>& rows,
                    const std::vector<Transform>& places) {
  for (const Element& element : request.elements) {
    cell.devices.push_back({.name = element.name,
                            .element = element.name,
                            .type = element.type,
                            .nets = element.nets,
                            .length = request.tech->snap(element.length),
                            .fingers = 0,
                            .parallel_chains = element.copies});
  }
  for (const StackRow& row : rows) {
    for (const StackRow::Gate& gate : row.gates) {
      DrawnDevice& device = cell.devices[gate.element];
      ++device.fingers;
      device.width += gate.width;
      device.gates.push_back(places[static_cast<size_t>(&row - rows.data())](Box{gate.x, {-gate.width, 0}}));
      const bool drain_on_left = row.columns[gate.column].net == device.nets[pin::drain];
      for (const bool on_left : {true, false}) {
        const StackRow::Column& column = row.columns[gate.column + (on_left ? 0 : 1)];
        const double share = gate.width.um() / (column.left_width + column.right_width).um();
        Junction& junction = on_left == drain_on_left ? device.drain : device.source;
        junction.area_um2 += share * (column.body.size().um() * column.height.um() +
                                      (column.body.low - column.x.low).um() * column.left_width.um() +
                                      (column.x.high - column.body.high).um() * column.right_width.um());
        junction.perimeter_um += share * 2 * (column.x.size() + column.height).um();
      }
    }
  }
}

}  // namespace

Cell draw_stack(const Request& request, const ArrayStyle& style, const std::vector<StackRow>& rows) {
  const Technology& tech = style.tech;
  Length width;
  for (const StackRow& row : rows) width = max(width, tech.even(row.x.size()));
  const Interval edges = Interval::around(0, width);

  Cell cell = request.empty_cell();
  CoverPainter covers(tech, style.type, cell);
  Box array = Box::none();
  Box all = Box::none();
  std::vector<Transform> places;
  DrawnRow below;
  Length tap;
  Length top;
  for (size_t i = 0; i < rows.size(); ++i) {
    const Length shift = -round_down(rows[i].x.centre(), tech.grid);
    DrawnRow drawn =
        StackedRow(request, style, rows[i], edges.hull(rows[i].x.shifted(shift)).shifted(-shift)).draw();
    const bool is_upright = (rows.size() - i) % 2 == 1;
    Length y = tap - drawn.tap;
    if (!is_upright) {
      y = i == 0 ? 0 : top + gap_between_heads(tech, below.cell, drawn.cell) + drawn.cell.box.y.high;
      tap = y - drawn.tap;
    }
    const Transform place{{0, !is_upright}, {shift, y}};
    copy_into(cell, drawn.cell, place);
    if (is_upright) {
      add_tap_strip(cell, tech, covers, style.type, edges, tap, style.bulk, request.net(style.bulk).amps);
      if (style.strap_layer != tech.metal(2)) raise_tap_strap(cell, style);
      all = all.hull({edges.at_least(4 * style.type.mos.tap_width, tech.grid),
                      Interval::around(tap, style.type.mos.tap_width)});
    }
    places.push_back(place);
    array = array.hull(place(drawn.diffusion));
    all = all.hull(place(drawn.poly));
    top = y + drawn.cell.box.y.high;
    below = std::move(drawn);
  }
  covers.paint(Part::array, array);
  covers.paint(Part::all, all.hull(array));
  covers.finish(style.bulk);
  record_devices(cell, request, rows, places);
  cell.box = evened(tech, cell.box);
  return cell;
}

}  // namespace cairo
