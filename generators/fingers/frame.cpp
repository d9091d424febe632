#include "generators/fingers/frame.hpp"

#include <algorithm>

#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"

namespace cairo {
namespace {

class FrameBuilder {
 public:
  FrameBuilder(const ArrayStyle& style, Frame& frame)
      : style_(style),
        tech_(style.tech),
        rules_(style.type.mos),
        frame_(frame),
        m1_(tech_.metal(1)),
        m2_(tech_.metal(2)),
        m1_space_(tech_[m1_].clearance()),
        diffusion_cut_(tech_.cut(tech_.cut_above(tech_.diffusion))),
        poly_cut_(tech_.cut(tech_.cut_above(tech_.poly))) {}

  void build() {
    size_columns();
    stack_row();
    place_trunks();
    find_extent();
  }

 private:
  /// A finger too narrow for a contact gets wider heads of diffusion.
  bool is_dog_bone() const {
    return frame_.size.finger_width < style_.contact + 2 * diffusion_cut_.below.end;
  }

  void size_columns() {
    const Length head = style_.contact + 2 * diffusion_cut_.below.side;
    frame_.column_width = tech_.even(max(
        style_.contact + 2 * style_.contact_gap, rules_.min_column, tech_[tech_.poly].space,
        head + (is_dog_bone() ? 2 * rules_.poly_to_diffusion : 0), style_.line + m1_space_ - style_.length));
    frame_.column_width = tech_.even(max(frame_.column_width, style_.spur_pitch - style_.length));
    frame_.pitch = frame_.column_width + style_.length;
    frame_.diffusion.x = {0, frame_.size.gates * frame_.pitch + frame_.column_width};

    const Cut& via = tech_.cut(tech_.cut_above(m1_));
    frame_.bar_poly_width =
        tech_.even(max(style_.contact + 2 * poly_cut_.below.side, tech_[tech_.poly].width));
    frame_.dummy_head_length = tech_.even(style_.contact + 2 * poly_cut_.below.end);
    frame_.least_bar_length =
        max(frame_.dummy_head_length, tech_.least_length(m1_, style_.line),
            (style_.has_double_cuts ? 2 * via.size + via.space : via.size) + 2 * via.below.end);

    if (frame_.size.has_dummies)
      head_overhang_ = max(0, (frame_.dummy_head_length - frame_.column_width) / 2);
    Length half_column = style_.line / 2 + crossing_overhang(tech_, m2_, m1_);
    if (style_.has_spurs()) {
      half_column = max(half_column, style_.spur_head / 2 +
                                         crossing_overhang(tech_, style_.strap_layer, style_.spur_layer));
    }
    const Length overhang = max(head_overhang_, half_column - frame_.column_width / 2);
    frame_.straps_x = frame_.diffusion.x.grown(overhang).at_least(least_strap_length(), tech_.grid);
  }

  Length least_strap_length() const {
    const Length narrowest = *std::ranges::min_element(style_.strap_widths);
    // A strap that is wider than it is long would pass for an upright one.
    return max(tech_.least_length(m2_, narrowest), tech_.least_length(style_.strap_layer, narrowest),
               style_.least_crossed_width + 2 * tech_.grid);
  }

  /// How far each layer of the middle band reaches from its centre, on one side.
  struct Band {
    Length finger, heads, columns, straps;
  };

  /// With the straps over the diffusion. Spreading them over a wide finger cuts their coupling and leaves
  /// tracks between them. Returns how far they reach.
  Length spread_straps(Length finger) {
    Length height = -style_.strap_space;
    for (const NetId net : style_.straps) height += style_.crossed_width(net) + style_.strap_space;
    const auto count = static_cast<int>(style_.straps.size());
    const Length extra = round_down(max(0, 2 * finger - height) / (count + 1), 2 * tech_.grid);
    const Length reach = count == 0 ? 0 : (height + (count - 1) * extra) / 2;
    Length y = -reach;
    for (const NetId net : style_.straps) {
      frame_.strap_y.push_back(y + style_.crossed_width(net) / 2);
      y += style_.crossed_width(net) + style_.strap_space + extra;
    }
    return reach;
  }

  /// With the straps beside the diffusion, from `start` outwards on one side. Returns how far they reach.
  Length stack_straps(Length start, Side side) {
    const size_t count = is_high(side) ? style_.straps.size() - style_.straps_below : style_.straps_below;
    frame_.strap_y.resize(style_.straps.size());
    Length reach;
    for (size_t i = 0; i < count; ++i) {
      const size_t index = is_high(side) ? style_.straps_below + i : style_.straps_below - 1 - i;
      const Length width = style_.crossed_width(style_.straps[index]);
      frame_.strap_y[index] = (is_high(side) ? 1 : -1) * (start + width / 2);
      reach = start + width;
      start = reach + style_.strap_space;
    }
    return reach;
  }

  Length port_half() const {
    Length half;
    for (const ArrayStyle::Partners& partners : style_.partners) {
      if (partners.mirrored && style_.clears_gates) half = max(half, style_.strap_width(partners.left) / 2);
    }
    return half;
  }

  /// The lower side first.
  std::pair<Band, Band> size_band() {
    Band lower{.finger = tech_.even(frame_.size.finger_width) / 2};
    lower.heads = max(lower.finger, tech_.even(style_.contact + 2 * diffusion_cut_.below.end) / 2);
    const Length contact_end =
        tech_.cut(tech_.cut_above(tech_.stack[static_cast<size_t>(tech_[m1_].level - 1)])).above.end;
    const Length overhang = crossing_overhang(tech_, m1_, m2_);
    if (!style_.clears_gates) lower.straps = spread_straps(lower.finger);
    lower.columns = max(lower.heads - diffusion_cut_.below.end + contact_end, lower.straps + overhang,
                        tech_.least_length(m1_, style_.line) / 2);
    for (int metal = 2; metal < tech_.metal_number(style_.spur_layer); ++metal) {
      const LayerId layer = tech_.metal(metal);
      lower.columns =
          max(lower.columns, tech_.even(tech_.least_length(layer, standard_width(tech_, layer))) / 2);
      lower.straps = max(lower.columns, port_half());
    }
    frame_.columns = Interval::around(0, 2 * lower.columns);
    const Band upper = lower;
    if (style_.clears_gates && !style_.has_spurs()) {
      lower.straps = stack_straps(lower.heads, Side::south);
      lower.columns = max(lower.columns, lower.straps + overhang);
    }
    return {lower, upper};
  }

  /// The distances below are between centre lines. `net` is no_net for a bar that has no strap.
  Length strap_half(NetId net) const { return net == no_net ? -largest_length : style_.strap_width(net) / 2; }

  Length band_to_bar(const Band& band, NetId net) const {
    const Length past_other_gates =
        frame_.has_lower_bar ? band.finger + rules_.gate_extension + tech_[tech_.poly].space : 0;
    return max(frame_.bar_poly_width / 2 + max(band.heads + rules_.poly_to_diffusion, past_other_gates),
               band.heads + rules_.gate_contact_to_diffusion + style_.contact / 2,
               band.heads + style_.local_overhang + style_.local_space + style_.local_half,
               band.columns + m1_space_ + style_.line / 2,
               band.straps + style_.strap_space + strap_half(net));
  }

  Length tap_to_bar(NetId net) const {
    return max(rules_.tap_width / 2 + rules_.poly_to_diffusion + frame_.bar_poly_width / 2,
               rules_.tap_width / 2 + rules_.gate_contact_to_diffusion + style_.contact / 2,
               2 * style_.local_half + style_.local_space, style_.line + m1_space_,
               max(strap_half(style_.bulk), port_half()) + style_.strap_space + strap_half(net));
  }

  Length tap_to_band(const Band& band) const {
    return max(rules_.tap_width / 2 + max(band.heads + rules_.tap_space,
                                          band.finger + rules_.gate_extension + rules_.poly_to_diffusion),
               band.heads + style_.local_overhang + style_.local_space + style_.local_half,
               band.columns + m1_space_ + style_.line / 2,
               band.straps + style_.strap_space + strap_half(style_.bulk));
  }

  /// Puts the straps outside the bars, and returns how far that takes a tap from its bar. Twice the least
  /// space halves what a strap adds to a gate's capacitance.
  Length place_outer_straps(const Band& band) {
    const Length gate_space = max(style_.strap_space, 2 * tech_[m2_].clearance());
    Length extent;
    for (const Side side : {Side::south, Side::north}) {
      const NetId gate = is_high(side) ? style_.upper_gate : style_.lower_gate;
      const Length bar = band_to_bar(band, gate);
      extent = max(extent, stack_straps(bar + strap_half(gate) + gate_space, side) - bar);
    }
    return extent + max(style_.strap_space + max(strap_half(style_.bulk), port_half()),
                        crossing_overhang(tech_, m1_, m2_) + m1_space_ + style_.line / 2);
  }

  void stack_row() {
    frame_.has_lower_bar = style_.has_two_bars() || frame_.size.has_dummies;
    const auto [band, upper] = size_band();
    const Length past_straps = style_.has_spurs() ? place_outer_straps(band) : 0;
    Length centre = tap_to_band(band);
    if (frame_.has_lower_bar) {
      frame_.lower_bar = max(tap_to_bar(style_.lower_gate), past_straps);
      centre = max(centre, frame_.lower_bar + band_to_bar(band, style_.lower_gate));
    }
    frame_.upper_bar = centre + band_to_bar(upper, style_.upper_gate);
    frame_.row_pitch =
        max(frame_.upper_bar + max(tap_to_bar(style_.upper_gate), past_straps), centre + tap_to_band(upper));
    frame_.middle = centre + (frame_.size.rows - 1) * frame_.row_pitch / 2;
    frame_.diffusion.y = {centre - band.finger, centre - band.finger + frame_.size.finger_width};
    frame_.heads = is_dog_bone() ? Interval::around(centre, 2 * band.heads) : frame_.diffusion.y;
    frame_.columns = frame_.columns.shifted(centre);
    for (Length& y : frame_.strap_y) y += centre;

    const bool out_of_reach = std::ranges::any_of(tech_.rules, [&](const Rule& rule) {
      return rule.kind == Rule::Kind::reach && frame_.heads.high > rule.distance;
    });
    frame_.taps = frame_.size.rows + (style_.has_two_bars() || style_.ring || out_of_reach ? 1 : 0);
  }

  int strap_count(NetId net) const {
    // Spurs join a shared source's two straps.
    const int in_row = (std::ranges::count(style_.straps, net) > 0 ? 1 : 0) +
                       (net == style_.upper_gate ? 1 : 0) + (net == style_.lower_gate ? 1 : 0);
    return in_row * frame_.size.rows + (net == style_.bulk ? frame_.taps : 0);
  }

  /// A pair's dummy columns run from tap to tap, and so do the work of a trunk.
  bool dummies_join_bulk() const {
    return style_.has_two_bars() && frame_.size.has_dummies && style_.bulk != style_.upper_gate &&
           style_.bulk != style_.lower_gate && style_.trunk_widths[style_.bulk] == style_.line;
  }

  void place_trunks() {
    const Length via_overhang = crossing_overhang(tech_, m2_, m1_);
    Length edge = frame_.straps_x.low;
    frame_.port_x = edge;
    ByNet<bool> done(style_.strap_widths.size());
    const auto add = [&](NetId left, NetId right, bool mirrored) {
      done[left] = done[right] = true;
      if (!mirrored && strap_count(left) < 2) return;
      const Length width = style_.trunk_width(left);
      Length inner = edge - tech_[m1_].clearance(max(width, widest_trunk_));
      if (mirrored) inner = min(inner, frame_.straps_x.low - style_.strap_space - via_overhang);
      if (mirrored && style_.clears_gates) {
        const Length space = style_.has_inner_port(left) ? tech_[style_.spur_layer].clearance() : 0;
        inner = min(inner, frame_.port_x - max(style_.strap_space, space) - via_overhang);
      }
      frame_.trunks.push_back({left, right, {inner - width, inner}, mirrored});
      edge = inner - width;
      widest_trunk_ = max(widest_trunk_, width);
      if (mirrored) frame_.port_x = min(frame_.port_x, inner + via_overhang - least_strap_length());
      frame_.port_x = min(frame_.port_x, edge - via_overhang);
    };
    // The strap of a tap half way up must end before the central ports.
    const bool has_inner_bulk =
        style_.has_central_ports() && frame_.size.rows % 2 == 0 && !dummies_join_bulk();
    if (has_inner_bulk) add(style_.bulk, style_.bulk, false);
    for (const ArrayStyle::Partners& partners : style_.partners)
      add(partners.left, partners.right, partners.mirrored);
    for (const NetId net : done.ids()) {
      if (!done[net] && net != style_.bulk) add(net, net, false);
    }
    frame_.taps_x = frame_.diffusion.x;
    if (style_.ring) {
      const Length width = style_.trunk_width(style_.bulk);
      const Length centre = min(edge - tech_[m1_].clearance(max(width, widest_trunk_)) - width / 2,
                                -rules_.tap_space - rules_.tap_width / 2);
      frame_.ring_x = Interval::around(centre, rules_.tap_width);
      frame_.taps_x = frame_.ring_x.hull(frame_.mirrored(frame_.ring_x));
      frame_.trunks.push_back({style_.bulk, style_.bulk, Interval::around(centre, width)});
    } else if (!dummies_join_bulk() && !has_inner_bulk) {
      add(style_.bulk, style_.bulk, false);
    }
  }

  void find_extent() {
    const DeviceType& type = style_.type;
    const Length rise = (frame_.size.rows - 1) * frame_.row_pitch;
    const Length top_bar = frame_.upper_bar + rise;
    const Interval tap_lines{0, (frame_.taps - 1) * frame_.row_pitch};
    const Box taps{frame_.taps_x, tap_lines.grown(rules_.tap_width / 2)};

    const Box top_poly{frame_.diffusion.x.grown(head_overhang_),
                       Interval::around(top_bar, frame_.bar_poly_width)};
    const Box top_contacts{top_poly.x.grown(-poly_cut_.below.end), Interval::around(top_bar, style_.contact)};
    frame_.array = {frame_.diffusion.x, {frame_.heads.low, frame_.heads.high + rise}};
    frame_.all = frame_.array.hull(taps).hull(top_poly);

    Length left = min(frame_.port_x, frame_.taps_x.low);
    if (!frame_.trunks.empty())
      left = min(left, frame_.trunks.back().x.low - crossing_overhang(tech_, m2_, m1_));
    const Length trunk_overhang = frame_.trunks.empty() ? 0 : crossing_overhang(tech_, m1_, m2_);
    const auto reach = [&](NetId net) { return max(style_.line / 2, strap_half(net) + trunk_overhang); };
    const Box metal{
        {left, frame_.diffusion.x.high - left},
        tap_lines.grown(reach(style_.bulk)).hull(Interval::around(top_bar, 2 * reach(style_.upper_gate)))};

    const Interval bars{frame_.has_lower_bar ? frame_.lower_bar - frame_.bar_poly_width / 2
                                             : frame_.diffusion.y.low - rules_.gate_extension,
                        top_poly.y.high};
    const Box poly{top_poly.x, bars};
    const Box contacts{top_contacts.x,
                       {(frame_.has_lower_bar ? frame_.lower_bar : frame_.upper_bar) - style_.contact / 2,
                        top_contacts.y.high}};

    std::vector<Patch>& extents = frame_.extents;
    extents.reserve(type.covers.size() + 16);
    extents.insert(extents.end(), {{tech_.diffusion, frame_.array}, {tech_.tap, taps}, {tech_.poly, poly}});
    for (const Cover& cover : type.covers) {
      const Box& part = cover.around == Part::taps            ? taps
                        : cover.around == Part::gate_contacts ? contacts
                        : cover.around == Part::all           ? frame_.all
                                                              : frame_.array;
      extents.push_back({cover.layer, cover_box(tech_, type, cover, part)});
    }
    const Box contacted = Box{taps.x, tap_lines.grown(style_.contact / 2)}.hull(
        top_poly.grown(0, (style_.contact - frame_.bar_poly_width) / 2));
    const Length widest = max(*std::ranges::max_element(style_.strap_widths), style_.least_crossed_width);
    for (LayerId below = tech_.poly;
         below != (style_.has_spurs() ? style_.spur_layer : style_.strap_layer);) {
      const Cut& cut = tech_.cut(tech_.cut_above(below));
      const bool is_local = tech_.metal_number(cut.upper) == 0;
      extents.push_back({cut.layer, tech_.metal_number(below) == 0 ? contacted : metal});
      extents.push_back({cut.upper, is_local ? contacted : metal});
      below = cut.upper;
    }
    frame_.box = Box::none();
    for (const Patch& extent : extents) frame_.box = frame_.box.hull(extent.box);
    frame_.box = evened(tech_, frame_.box);
    // Wide straps keep further from their neighbours.
    for (Patch& extent : extents)
      extent.box = extent.box.grown(tech_[extent.layer].clearance(widest) - tech_[extent.layer].clearance());
  }

  const ArrayStyle& style_;
  const Technology& tech_;
  const DeviceType::Mos& rules_;
  Frame& frame_;
  LayerId m1_;
  LayerId m2_;
  Length m1_space_;
  const Cut& diffusion_cut_;
  const Cut& poly_cut_;
  Length widest_trunk_;
  Length head_overhang_;  ///< Of the dummies' poly and metal past the diffusion.
};

}  // namespace

Frame::Frame(const ArrayStyle& style, const ArraySize& array_size) : size(array_size) {
  FrameBuilder(style, *this).build();
}

}  // namespace cairo
