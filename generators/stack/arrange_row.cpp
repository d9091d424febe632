#include <algorithm>

#include "generators/stack/row.hpp"

namespace cairo {
namespace {

class RowArranger {
 public:
  RowArranger(const Request& request, const ArrayStyle& style, std::span<const Finger> fingers)
      : request_(request),
        style_(style),
        tech_(style.tech),
        rules_(style.type.mos),
        fingers_(fingers),
        diffusion_cut_(tech_.cut(tech_.cut_above(tech_.diffusion))),
        poly_cut_(tech_.cut(tech_.cut_above(tech_.poly))),
        m1_space_(tech_[tech_.metal(1)].clearance()) {}

  StackRow arrange(const ByNet<bool>& is_private) {
    list_columns();
    for (StackRow::Column& column : row_.columns) {
      // Between two transistors in series there is nothing to connect.
      column.is_contacted =
          !is_private[column.net] || column.net == style_.bulk ||
          std::ranges::count(row_.columns, column.net, &StackRow::Column::net) > 1 ||
          std::ranges::any_of(fingers_, [&](const Finger& f) { return gate_net(f.element) == column.net; });
      column.height = max(column.left_width, column.right_width,
                          column.is_contacted ? style_.contact + 2 * diffusion_cut_.below.end : 0);
    }
    for (size_t first = 0, end = 0; first < row_.gates.size(); first = end) {
      end = first + 1;
      while (!rules_.has_separate_gates && end < row_.gates.size() &&
             gate_net(row_.gates[end].element) == gate_net(row_.gates[first].element))
        ++end;
      place_gates_of_one_head(first, end);
    }
    row_.x = row_.columns.front().x.hull(row_.columns.back().x);
    for (const StackRow::Head& head : row_.heads) row_.x = row_.x.hull(head.poly);
    return std::move(row_);
  }

 private:
  NetId gate_net(size_t element) const { return request_.elements[element].nets[pin::gate]; }
  Length length_of(const StackRow::Gate& gate) const {
    return tech_.snap(request_.elements[gate.element].length);
  }

  void list_columns() {
    for (const Finger& finger : fingers_) {
      if (row_.columns.empty() || row_.columns.back().net != finger.left)
        row_.columns.push_back({finger.left});
      row_.columns.back().right_width = finger.width;
      row_.gates.push_back({finger.element, finger.width, {}, row_.columns.size() - 1});
      row_.columns.push_back({finger.right, finger.width});
    }
  }

  /// From a column's full height to the gate of a narrower finger, whose poly runs on beside the step.
  Length step_to(const StackRow::Column& column, Length finger) const {
    if (finger == 0 || finger == column.height) return 0;
    return max(rules_.poly_to_diffusion,
               tech_.even(tech_[tech_.diffusion].space - style_.type.min_length) / 2);
  }

  /// Gives a column its least width, with its contacts no further left than `least_centre`.
  void place_column(size_t index, Length left, Length least_centre = -largest_length) {
    StackRow::Column& column = row_.columns[index];
    const auto half_towards = [&](Length finger) {
      const Length to_contact = column.is_contacted ? style_.contact / 2 + diffusion_cut_.below.side : 0;
      const Length half = max(to_contact, tech_.even(max(rules_.min_column, tech_[tech_.poly].space)) / 2) +
                          step_to(column, finger);
      return finger > 0 && column.is_contacted ? max(half, style_.contact / 2 + rules_.contact_to_gate)
                                               : half;
    };
    if (index > 0)
      least_centre = max(least_centre, row_.columns[index - 1].body.centre() + style_.line + m1_space_);
    const Length centre = max(left + half_towards(column.left_width), least_centre);
    const Length half = min(half_towards(column.left_width) - step_to(column, column.left_width),
                            half_towards(column.right_width) - step_to(column, column.right_width));
    column.body = Interval::around(centre, 2 * half);
    column.x = {column.left_width > 0 ? left : column.body.low, centre + half_towards(column.right_width)};
  }

  Interval line_of(const StackRow::Column& column) const {
    return Interval::around(column.body.centre(), style_.line);
  }

  /// How far apart the poly of two heads must be for the conductors on it to keep their distances too.
  Length space_between_heads() const {
    const Length past_the_poly = style_.local_overhang + diffusion_cut_.below.end - poly_cut_.below.end;
    return max(tech_[tech_.poly].space, style_.local_space + 2 * past_the_poly,
               m1_space_ + style_.line - style_.contact - 2 * poly_cut_.below.end);
  }

  void place_gates_of_one_head(size_t first, size_t end) {
    const NetId net = gate_net(row_.gates[first].element);
    const StackRow::Head before =
        row_.heads.empty() ? StackRow::Head{no_net, Box::none().x, Box::none().x} : row_.heads.back();
    const Length least_head = tech_.even(style_.contact + 2 * poly_cut_.below.end);
    const Length overhang =
        end == first + 1 ? tech_.even(max(0, least_head - length_of(row_.gates[first]))) / 2 : 0;
    const Length metal_inset = poly_cut_.below.end - (style_.line - style_.contact) / 2;
    StackRow::Head head{net, Box::none().x, Box::none().x};
    for (size_t i = first; i < end; ++i) {
      StackRow::Gate& gate = row_.gates[i];
      StackRow::Column& left = row_.columns[gate.column];
      // A column that the head before has joined must stay where it is.
      const Length least_centre = i == first && left.net == net && !left.rises
                                      ? before.metal.high + m1_space_ + style_.line / 2
                                      : -largest_length;
      if (left.left_width == 0) {
        place_column(gate.column, i == 0 ? 0 : row_.columns[gate.column - 1].x.high + space_at_a_break(),
                     least_centre);
      } else if (left.body.centre() < least_centre) {
        place_column(gate.column, left.x.low, least_centre);
      }
      if (i == first) {
        left.x.high = max(left.x.high, before.poly.high + space_between_heads() + overhang,
                          before.metal.high + m1_space_ - metal_inset + overhang);
      }
      gate.x = {left.x.high, left.x.high + length_of(gate)};
      place_column(gate.column + 1, gate.x.high);
      head.poly = head.poly.hull(gate.x.grown(overhang));
      for (StackRow::Column* column : {&left, &row_.columns[gate.column + 1]}) {
        if (column->net != net) continue;
        column->rises = head.meets_a_column = true;
        head.metal = head.metal.hull(line_of(*column));
      }
    }
    head.metal = head.metal.hull(head.poly.grown(-metal_inset));
    row_.heads.push_back(head);
  }

  /// Thick-oxide diffusion keeps further apart than the layer's own rule says.
  Length space_at_a_break() const { return max(tech_[tech_.diffusion].space, rules_.tap_space); }

  const Request& request_;
  const ArrayStyle& style_;
  const Technology& tech_;
  const DeviceType::Mos& rules_;
  std::span<const Finger> fingers_;
  const Cut& diffusion_cut_;
  const Cut& poly_cut_;
  Length m1_space_;
  StackRow row_;
};

}  // namespace

StackRow arrange_row(const Request& request, const ArrayStyle& style, std::span<const Finger> fingers,
                     const ByNet<bool>& is_private) {
  StackRow row = RowArranger(request, style, fingers).arrange(is_private);
  add_straps(row, style, is_private);
  return row;
}

}  // namespace cairo
