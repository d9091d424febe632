#include <algorithm>

#include "generators/common/contacts.hpp"
#include "generators/fingers/finger_array.hpp"
#include "generators/fingers/row_painter.hpp"

namespace cairo {
namespace {

using Route = ArrayStyle::Route;

/// Equal rows between taps, with one gate bar for each side and trunks that join the rows' straps.
class ArrayRows {
 public:
  ArrayRows(Cell& cell, const ArrayStyle& style, const Frame& frame)
      : cell_(cell),
        style_(style),
        tech_(style.tech),
        frame_(frame),
        painter_(cell, style),
        m1_(tech_.metal(1)),
        m2_(tech_.metal(2)),
        straps_(style.strap_widths.size()) {}

  void draw(const std::vector<FingerRow>& rows) {
    const auto fingers = static_cast<size_t>(frame_.size.rows) * static_cast<size_t>(frame_.size.gates + 3);
    cell_.shapes.reserve(8 * fingers);
    cell_.vias.reserve(4 * fingers);
    for (int index = 0; index < frame_.taps; ++index) {
      base_ = index * frame_.row_pitch;
      draw_tap(index == 0 || index + 1 == frame_.taps);
      if (index < frame_.size.rows)
        draw_row(rows[static_cast<size_t>(index)], index == 0 || index + 1 == frame_.size.rows);
    }
    if (style_.ring) draw_ring_sides();
    for (const Frame::Trunk& trunk : frame_.trunks) {
      if (trunk.mirrored && style_.clears_gates) add_central_ports(trunk);
      draw_trunk(trunk.left, trunk.x);
      draw_trunk(trunk.right, frame_.mirrored(trunk.x));
    }
    add_connectors();
    painter_.covers().paint(Part::array, frame_.array);
    painter_.covers().paint(Part::all, frame_.all);
    painter_.covers().finish(style_.bulk);
  }

 private:
  Interval line_at(Length centre) const { return Interval::around(centre, style_.line); }

  const Frame::Trunk* trunk_of(NetId net) const {
    const auto found = std::ranges::find_if(
        frame_.trunks, [&](const Frame::Trunk& t) { return t.left == net || t.right == net; });
    return found == frame_.trunks.end() ? nullptr : &*found;
  }

  Shape add_strap_piece(NetId net, const Box& box) {
    return straps_[net].emplace_back(painter_.add_strap(box, net, true));
  }

  /// The stretch of a strap over a trunk, on the left.
  Interval over(const Frame::Trunk& trunk) const { return trunk.x.grown(crossing_overhang(tech_, m2_, m1_)); }

  /// A strap across the array and out to its trunks. In an outer row a mirrored net's partner gets a
  /// stub at the same height on the far side, so that wires on both sides pass the same metal.
  Shape add_strap(NetId net, Interval x, const Interval& y, bool outer_row) {
    const bool passes_ports = !style_.has_central_ports() || !y.contains(frame_.middle);
    // Out to the edge, the taps of a balanced pair screen both its halves from whatever lies above and below.
    if (net == style_.bulk && style_.has_mirrored_nets() && passes_ports)
      x = {frame_.port_x, frame_.diffusion.x.high - frame_.port_x};
    for (const Frame::Trunk& trunk : frame_.trunks) {
      if (trunk.mirrored && !passes_ports) break;
      if (trunk.left != net && trunk.right != net) continue;
      Interval end = over(trunk);
      if (trunk.mirrored && !style_.clears_gates) end.low = frame_.port_x;
      if (trunk.left == net) x = x.hull(end);
      if (trunk.right == net) x = x.hull(frame_.mirrored(end));
      if (trunk.mirrored && outer_row) {
        // A wire from an inner port then crosses as much of either net.
        if (style_.clears_gates)
          end = end.hull(over(*std::ranges::find_if(frame_.trunks, &Frame::Trunk::mirrored)));
        add_strap_piece(trunk.left == net ? trunk.right : trunk.left,
                        {trunk.left == net ? frame_.mirrored(end) : end, y});
      }
    }
    return add_strap_piece(net, {x, y});
  }

  /// The strap along a bar or a tap.
  Shape add_strap_on(NetId net, Length y, bool outer_row) {
    return add_strap(net, frame_.straps_x, Interval::around(y, style_.strap_width(net)), outer_row);
  }

  void add_central_ports(const Frame::Trunk& trunk) {
    const Interval y = Interval::around(frame_.middle, style_.strap_width(trunk.left));
    for (const auto& [net, x] :
         {std::pair{trunk.left, over(trunk)}, {trunk.right, frame_.mirrored(over(trunk))}}) {
      add_strap_piece(net, {x, y});
      Patch port{style_.strap_layer, {x, y}};
      if (style_.has_inner_port(net)) {
        const LayerId layer = style_.spur_layer;
        const Interval across = x.grown(-crossing_overhang(tech_, port.layer, layer));
        const Interval along = y.grown(crossing_overhang(tech_, layer, port.layer))
                                   .at_least(across.size() + 2 * tech_.grid, tech_.grid);
        cell_.add(Shape{layer, {across, along}, net});
        add_crossing(cell_, tech_, cell_.shapes.back(), {port.layer, port.box, net});
        port = {layer, {across, along}};
      }
      cell_.connectors.push_back({net, {port}});
    }
  }

  void draw_tap(bool outer) {
    // Inside a ring, trunks pass between the ends of a tap's metal and the ring's sides.
    const Box tap{frame_.taps_x, Interval::around(base_, style_.type.mos.tap_width)};
    const Shape metal = add_tap(cell_, tech_, painter_.covers(), tap, Axis::x,
                                outer ? frame_.taps_x : frame_.diffusion.x, style_.bulk);
    Shape strap = add_strap_on(style_.bulk, base_, false);
    strap.box.x = strap.box.x.common(frame_.diffusion.x);
    add_stitches(cell_, tech_, metal, strap, most_cuts_on(tap));
  }

  /// The dummies' gates hang on a tap's metal, so the cuts on it are their antenna, and no diode or jumper
  /// that is added later can reach them.
  int64_t most_cuts_on(const Box& tap) const {
    constexpr double headroom = 0.6;  // The cuts of the layers above may add to the ratio.
    constexpr double any_number_of_cuts = 1e9;
    if (!frame_.size.has_dummies) return static_cast<int64_t>(any_number_of_cuts);
    const Cut& cut = tech_.cut(tech_.cut_above(m1_));
    const double diode_um2 =
        tech_.antenna_diode_implant == no_layer ? static_cast<double>(tap.area()) / 1e6 : 0;
    const double gate_um2 = (style_.end_dummies ? 2 : 1) * frame_.size.finger_width.um() *
                            style_.length.um() * frame_.size.rows / frame_.taps;
    const double cut_um2 = headroom * tech_.antenna_limit(cut.layer, diode_um2) * gate_um2;
    return static_cast<int64_t>(std::min(any_number_of_cuts, cut_um2 / (cut.size.um() * cut.size.um())));
  }

  void draw_row(const FingerRow& row, bool outer_row) {
    std::vector<Shape> straps;
    for (size_t i = 0; i < style_.straps.size(); ++i) {
      const NetId net = style_.straps[i];
      straps.push_back(add_strap(net, frame_.straps_x,
                                 Interval::around(base_ + frame_.strap_y[i], style_.crossed_width(net)),
                                 outer_row));
    }
    for (int i = 0; i <= frame_.size.gates; ++i) draw_column(row, i, straps);
    for (int i = 0; i < frame_.size.gates; ++i) draw_gate(row, i);
    painter_.covers().paint(Part::diffusion, {frame_.diffusion.x, frame_.heads.shifted(base_)});
    draw_bar_line(row, base_ + frame_.upper_bar, Route::up, outer_row);
    if (frame_.has_lower_bar) draw_bar_line(row, base_ + frame_.lower_bar, Route::down, outer_row);
  }

  bool is_dummy_column(int index) const {
    return style_.end_dummies && (index == 0 || index == frame_.size.gates);
  }

  void draw_column(const FingerRow& row, int index, const std::vector<Shape>& straps) {
    const NetId net = row.columns[static_cast<size_t>(index)];
    if (net == no_net) return;
    Box diffusion{frame_.column(index), frame_.diffusion.y.shifted(base_)};
    painter_.add_junction(diffusion, net);
    if (frame_.heads != frame_.diffusion.y) {
      diffusion = {diffusion.x.grown(-style_.type.mos.poly_to_diffusion), frame_.heads.shifted(base_)};
      painter_.add_junction(diffusion, net);
    }
    painter_.add_junction_contacts(diffusion, net);

    Interval y = frame_.columns;
    for (const Shape& strap : straps) {
      if (strap.net == net && !style_.has_spurs())
        y = y.hull(strap.box.y.shifted(-base_).grown(crossing_overhang(tech_, m1_, m2_)));
    }
    const Route route = is_dummy_column(index) ? Route::tap : style_.route_of(net);
    if (route == Route::up) y.high = frame_.upper_bar + style_.line / 2;
    if (route == Route::down) y.low = frame_.lower_bar - style_.line / 2;
    if (route == Route::tap) y.low = 0;
    if (route == Route::tap && style_.has_two_bars()) y.high = frame_.row_pitch;
    const Shape line = painter_.column_line(diffusion.x.centre(), y.shifted(base_), net);
    if (!style_.has_spurs() || route != Route::strap) return painter_.add_line(line, straps);
    cell_.add(line);
    painter_.add_spurs(line, straps);
  }

  bool runs_to(int element, Route bar) const {
    return style_.contacts_both_ends || (style_.has_two_bars() && element == 0) == (bar == Route::down);
  }

  void draw_gate(const FingerRow& row, int index) {
    const int element = row.gates[static_cast<size_t>(index)];
    if (element == FingerRow::gap) return;
    const bool is_dummy = element == FingerRow::dummy;
    const bool goes_down = is_dummy || runs_to(element, Route::down);
    const bool goes_up = is_dummy ? style_.has_two_bars() : runs_to(element, Route::up);
    const NetId net = is_dummy ? style_.bulk : goes_up ? style_.upper_gate : style_.lower_gate;
    const Box channel{frame_.gate(index), frame_.diffusion.y.shifted(base_)};
    const Length extension = style_.type.mos.gate_extension;
    const Length bottom =
        goes_down ? base_ + frame_.lower_bar + frame_.bar_poly_width / 2 : channel.y.low - extension;
    const Length top =
        goes_up ? base_ + frame_.upper_bar - frame_.bar_poly_width / 2 : channel.y.high + extension;
    painter_.add_finger(channel, {bottom, top}, net);
  }

  /// Everything at the height of a bar: the bar of a gate net, the heads of dummies, or both.
  void draw_bar_line(const FingerRow& row, Length y, Route route, bool outer_row) {
    const NetId net = route == Route::up ? style_.upper_gate : style_.lower_gate;
    const Interval poly_y = Interval::around(y, frame_.bar_poly_width);
    const Interval left_head = Interval::around(frame_.column(0).centre(), frame_.dummy_head_length);
    Box contacts = Box::none();
    if (net == no_net) {
      const Box bar{left_head.hull(frame_.mirrored(left_head)), poly_y};
      const bool is_separate = style_.type.mos.has_separate_gates;
      contacts =
          draw_heads(is_separate ? gates_on(row, std::nullopt) : dummy_bars(row, bar.x), poly_y, style_.bulk);
      cell_.add(Shape{m1_, {bar.x.hull(frame_.diffusion.x), {base_, y + style_.line / 2}}, style_.bulk});
    } else {
      contacts = draw_gate_bar(row, net, poly_y, route, outer_row);
    }
    if (style_.has_two_bars() && style_.end_dummies) {
      for (const bool on_right : {false, true}) {
        const auto placed = [&](const Interval& x) { return on_right ? frame_.mirrored(x) : x; };
        cell_.add(Shape{tech_.poly, {placed(left_head.hull(frame_.gate(0))), poly_y}, style_.bulk});
        contacts = contacts.hull(
            add_contact_line(cell_, tech_, tech_.poly, {placed(left_head), poly_y}, Axis::x, style_.bulk));
      }
    }
    painter_.covers().paint(Part::gate_contacts, contacts);
  }

  /// Returns the box round their contacts.
  Box draw_heads(const std::vector<Interval>& heads, const Interval& poly_y, NetId net) {
    Box contacts = Box::none();
    for (const Interval& x : heads) contacts = contacts.hull(painter_.add_gate_head({x, poly_y}, net));
    return contacts;
  }

  /// The dummies, or else the gates that run to the bar on one side.
  std::vector<Interval> gates_on(const FingerRow& row, std::optional<Route> route) const {
    std::vector<Interval> gates;
    for (size_t i = 0; i < row.gates.size(); ++i) {
      const int element = row.gates[i];
      const bool is_active = element != FingerRow::gap && element != FingerRow::dummy;
      if (route ? is_active && runs_to(element, *route) : element == FingerRow::dummy)
        gates.push_back(frame_.gate(static_cast<int>(i)));
    }
    return gates;
  }

  /// One bar for all dummies, but for long gaps between them, where it would only be an antenna.
  std::vector<Interval> dummy_bars(const FingerRow& row, const Interval& whole) const {
    constexpr Length longest_gap = 3000;
    std::vector<Interval> heads{{whole.low, whole.low + frame_.dummy_head_length}};
    for (size_t i = 0; i < row.gates.size(); ++i) {
      if (row.gates[i] == FingerRow::dummy)
        heads.push_back(
            frame_.gate(static_cast<int>(i)).at_least(frame_.dummy_head_length, tech_.grid).common(whole));
    }
    heads.push_back(frame_.mirrored(heads[0]));
    std::vector<Interval> bars{heads[0]};
    for (const Interval& head : heads) {
      if (head.low - bars.back().high > longest_gap) bars.push_back(head);
      bars.back() = bars.back().hull(head);
    }
    return bars;
  }

  Box draw_gate_bar(const FingerRow& row, NetId net, const Interval& poly_y, Route route, bool outer_row) {
    if (style_.has_short_bars) return draw_short_bar(gates_on(row, route), net, poly_y, outer_row);
    const int first = style_.end_dummies ? 1 : 0;
    const int last = frame_.size.gates - 1 - first;
    const Box bar{frame_.gate(first).hull(frame_.gate(last)).at_least(frame_.least_bar_length, tech_.grid),
                  poly_y};
    Shape metal{m1_, {bar.x, line_at(poly_y.centre())}, net};
    for (const int end : {first, last + 1}) {
      // Both bars of a pair grow together, to stay equal.
      const Route taken = style_.route_of(row.columns[static_cast<size_t>(end)]);
      if (taken == route || (style_.has_two_bars() && taken != Route::strap))
        metal.box.x = metal.box.x.hull(line_at(frame_.column(end).centre()));
    }
    cell_.add(metal);
    add_stitches(cell_, tech_, metal, add_strap_on(net, poly_y.centre(), outer_row));
    return draw_heads(style_.type.mos.has_separate_gates ? gates_on(row, route) : std::vector{bar.x}, poly_y,
                      net);
  }

  /// The strap comes from the trunk only as far as the bar's nearer end.
  Box draw_short_bar(const std::vector<Interval>& gates, NetId net, const Interval& poly_y, bool outer_row) {
    const Interval x = gates.front().hull(gates.back()).at_least(frame_.least_bar_length, tech_.grid);
    const Shape metal{m1_, {x, line_at(poly_y.centre())}, net};
    cell_.add(metal);
    const Interval end = trunk_of(net)->left == net ? Interval{x.low, x.low + frame_.least_bar_length}
                                                    : Interval{x.high - frame_.least_bar_length, x.high};
    const Interval y = Interval::around(poly_y.centre(), style_.strap_width(net));
    add_stitches(cell_, tech_, metal, add_strap(net, end, y, outer_row));
    return draw_heads(poly_heads(gates, x), poly_y, net);
  }

  /// A head for every two fingers, if that holds two contacts.
  std::vector<Interval> poly_heads(const std::vector<Interval>& gates, const Interval& bar) const {
    if (style_.type.mos.has_separate_gates) return gates;
    const Cut& cut = tech_.cut(tech_.cut_above(tech_.poly));
    const Length two_fingers = frame_.pitch + style_.length;
    if (gates.size() % 2 != 0 || two_fingers < frame_.dummy_head_length + style_.contact + cut.space)
      return {bar};
    std::vector<Interval> heads;
    for (size_t i = 0; i < gates.size(); i += 2) {
      if (heads.emplace_back(gates[i].hull(gates[i + 1])).size() != two_fingers) return {bar};
    }
    return heads;
  }

  void draw_ring_sides() {
    const Interval lines{0, (frame_.taps - 1) * frame_.row_pitch};
    for (const Interval& x : {frame_.ring_x, frame_.mirrored(frame_.ring_x)}) {
      add_tap(cell_, tech_, painter_.covers(), {x, lines}, Axis::y, lines.grown(-ring_corner_margin(tech_)),
              style_.bulk);
    }
  }

  void draw_trunk(NetId net, const Interval& x) {
    Shape trunk{m1_, {x, Box::none().y}, net};
    for (const Shape& strap : straps_[net]) {
      if (!strap.box.x.contains(x)) continue;
      trunk.box.y = trunk.box.y.hull(strap.box.y.grown(crossing_overhang(tech_, m1_, m2_)));
      add_crossing(cell_, tech_, trunk, strap);
    }
    cell_.add(trunk);
  }

  /// Only a net's lowest and highest straps are offered, so that the router's work does not grow with the
  /// rows.
  void add_connectors() {
    for (std::vector<Shape>& straps : straps_) {
      if (straps.empty()) continue;
      const Frame::Trunk* trunk = trunk_of(straps[0].net);
      const bool is_mirrored = trunk != nullptr && trunk->mirrored;
      if (is_mirrored && style_.clears_gates) continue;  // It has its central port.
      std::ranges::sort(straps, {}, [](const Shape& strap) { return strap.box.y.low; });
      const size_t kept = is_mirrored ? 2 : 1;
      Connector& connector = cell_.connectors.emplace_back(Connector{straps[0].net});
      for (size_t i = 0; i < straps.size(); ++i) {
        if (i >= kept && i + kept < straps.size()) continue;
        for (int metal = tech_.metal_number(style_.strap_layer); metal >= 2; --metal)
          connector.patches.push_back({tech_.metal(metal), straps[i].box});
      }
    }
  }

  Cell& cell_;
  const ArrayStyle& style_;
  const Technology& tech_;
  const Frame& frame_;
  RowPainter painter_;
  LayerId m1_;
  LayerId m2_;
  ByNet<std::vector<Shape>> straps_;
  Length base_;  ///< The centre of the current row's tap.
};

}  // namespace

void draw_rows(Cell& cell, const ArrayStyle& style, const Frame& frame, const std::vector<FingerRow>& rows) {
  ArrayRows(cell, style, frame).draw(rows);
}

}  // namespace cairo
