#include "generators/guard_ring/guard_ring.hpp"

#include "core/technology/wire_sizes.hpp"
#include "generators/common/contacts.hpp"

namespace cairo {

GuardRing::GuardRing(const Technology& tech, bool in_well, double amps, const Face& content, bool shares_well)
    : tech_(&tech), style_(&tech.tap_style(in_well)), amps_(amps), shares_well_(in_well && shares_well) {
  LayerSet layers = (wiring_layers(tech, tech.metal(2)) & ~layer_bit(tech.poly)) | layer_bit(tech.tap);
  for (const Cover& cover : style_->covers) {
    if (cover.around == Part::taps) layers |= layer_bit(cover.layer);
  }
  face_ = Face(layers);
  face_.keep_clear(tech[tech.metal(2)].clearance(width_for_current(tech, tech.metal(2), amps)));
  reach_ = max(tap_reach(tech, *style_), width_for_current(tech, tech.metal(2), amps) / 2,
               contact_line_width(tech) / 2);
  gap_ = gap_between(tech, face_, content, shares_well_ ? layer_bit(tech.well) : 0);
}

void add_ring_of_taps(Cell& cell, const Technology& tech, const DeviceType& tap_style, const Box& centre_line,
                      NetId net, double amps) {
  const Length width = tap_style.mos.tap_width;
  // Every layer follows the ring, so no cover may merge into one box.
  DeviceType style = tap_style;
  std::erase_if(style.covers,
                [&](const Cover& cover) { return cover.around != Part::taps || cover.layer == tech.well; });
  CoverPainter covers(tech, style, cell);
  for (const Side side : all_sides) {
    const Length at = centre_line.edge(side);
    if (axis_of(side) == Axis::y) {
      add_tap_strip(cell, tech, covers, style, centre_line.x.grown(width / 2), at, net, amps);
    } else {
      const Shape metal = add_tap(cell, tech, covers, {Interval::around(at, width), centre_line.y}, Axis::y,
                                  centre_line.y.grown(-ring_corner_margin(tech)), net);
      cell.add(Shape{metal.layer, {metal.box.x, centre_line.y}, net});
    }
  }
  const Patch top = cell.connectors.back().patches[0];
  cell.connectors.pop_back();
  cell.connectors.back().patches.push_back(top);
}

Cell GuardRing::draw(const Box& content, const std::string& net) const {
  const Technology& tech = *tech_;
  constexpr NetId only_net(0);
  Cell cell{.choice = "ring", .nets = {net}, .port_count = 1};
  const Box centre_line = content.grown(gap_ + reach_);
  add_ring_of_taps(cell, tech, *style_, centre_line, only_net, amps_);
  for (const Side side : all_sides) {
    const Axis along = other(axis_of(side));
    const Box bar = Box::along(along, centre_line[along].grown(reach_),
                               Interval::around(centre_line.edge(side), 2 * reach_));
    if (style_->mos.p_channel) cell.add(Shape{tech.well, bar, only_net});
  }
  if (shares_well_) cell.add(Shape{tech.well, centre_line, only_net});
  cell.box = content.grown(margin());
  return cell;
}

}  // namespace cairo
