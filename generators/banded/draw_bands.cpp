#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/banded/bands.hpp"
#include "generators/common/contacts.hpp"

namespace cairo {
namespace {

class BandPainter {
 public:
  BandPainter(const Technology& tech, const Box& core)
      : tech_(tech), core_(core), m1_(tech.metal(1)), m2_(tech.metal(2)) {}

  Cell draw(const DeviceType& type) {
    find_wide_strip(type);
    for (const Band& band : type.banded.bands) {
      if (wide_strip_ && band.role == Role::body) {
        cell_.add(Shape{band.layer, wide_strip_->box, no_net, band.role});
        continue;
      }
      const NetId net = band.terminal ? NetId(band.terminal->index()) : no_net;
      const std::vector<Box> boxes = boxes_of(band, core_);
      for (const Box& box : boxes)
        cell_.add(Shape{band.layer, band.has_lead ? with_lead(box) : box, net, band.role});
      if (!band.is_contacted) continue;
      if (!band.from) {
        contact_solid(band.layer, boxes[0], net);
      } else if (boxes.size() == all_sides.size()) {
        contact_ring(band.layer, boxes, net);
      } else {
        for (const Box& bar : boxes) contact_bar(band.layer, bar, net);
      }
    }
    return std::move(cell_);
  }

 private:
  /// Spacing goes by each shape's own width. Where a resistor of metal is wide but its heads are not, the
  /// body is therefore drawn under them too, and wires have to come by another layer.
  void find_wide_strip(const DeviceType& type) {
    const auto body = std::ranges::find(type.banded.bands, Role::body, &Band::role);
    if (body == type.banded.bands.end()) return;
    Box strip = core_;
    Length thinnest = largest_length;
    for (const Band& band : type.banded.bands) {
      if (band.layer != body->layer || !band.has_lead) continue;
      for (const Box& bar : boxes_of(band, core_)) {
        strip = strip.hull(bar);
        thinnest = min(thinnest, with_lead(bar).thickness());
      }
    }
    const Layer& layer = tech_[body->layer];
    if (layer.clearance(strip.thickness()) > layer.clearance(thinnest)) wide_strip_ = {body->layer, strip};
  }

  /// A bar lies beside the core, and runs along it.
  Axis axis_of_bar(const Box& bar) const { return bar.x.contains(core_.x.centre()) ? Axis::x : Axis::y; }

  Box with_lead(Box bar) const {
    Interval& across = bar[other(axis_of_bar(bar))];
    const Length edge = core_[other(axis_of_bar(bar))].nearest(across.centre());
    across = across.hull({edge, edge});
    return bar;
  }

  Interval centred(const Interval& range, Length size) const {
    return Interval::around(round_down(range.centre(), tech_.grid), size);
  }

  /// Joins a line of metal to m2, or to m3 if m2 is a wide strip, and offers that.
  void bring_out(LayerId layer, const Box& line, Axis along, NetId net) {
    const LayerId top = wide_strip_ && layer == m2_ ? tech_.metal(3) : m2_;
    const Length size = stack_cut_size(tech_, layer, top);
    Box pad = line;
    std::optional<Patch> upright;
    if (layer != top) {
      const Box one_cut = Box::at({}).grown(size / 2);
      const Length overhang = stack_pad(tech_, layer, top, layer, one_cut, along)[along].high - size / 2;
      const Box field = Box::along(along,
                                   line[along].size() < size + 2 * overhang ? centred(line[along], size)
                                                                            : line[along].grown(-overhang),
                                   centred(line[other(along)], size));
      add_via_stack(cell_, tech_, layer, top, field, along, net);
      const Box landing = stack_pad(tech_, layer, top, layer, field, along);
      cell_.add(
          Shape{layer, layer == m1_ ? made_legal(tech_, layer, landing, along) : landing.hull(line), net});
      pad = stack_pad(tech_, layer, top, top, field, along);
      // Under a tall stack, units that stand side by side leave a way out only on the next metal.
      if (const LayerId m3 = tech_.metal(3); tech_[layer].level >= tech_[m3].level)
        upright = {m3, layer == m3 ? landing.hull(line) : stack_pad(tech_, layer, top, m3, field, along)};
    }
    for (const Axis axis : {Axis::x, Axis::y})
      pad[axis] = pad[axis].at_least(standard_width(tech_, top), tech_.grid);
    pad = made_legal(tech_, top, pad, along);
    cell_.add(Shape{top, pad, net});
    cell_.connectors.push_back({net, {{top, pad}}});
    if (upright) cell_.connectors.back().patches.push_back(*upright);
  }

  /// Returns the m1 over the contacts.
  Box add_line(LayerId layer, const Box& bar, Axis along, NetId net) {
    const Box field = add_contact_line(cell_, tech_, layer, bar, along, net);
    const Box line =
        stack_pad(tech_, layer, m1_, m1_, field, along)
            .hull(Box::along(along, bar[along], centred(bar[other(along)], contact_line_width(tech_))));
    cell_.add(Shape{m1_, line, net});
    return line;
  }

  void contact_solid(LayerId layer, const Box& box, NetId net) {
    // Wide metal must keep further from the ring round it.
    const Length setback = tech_[m1_].clearance(box.thickness()) - tech_[m1_].clearance();
    const Box field = box.grown(-tech_.cut(tech_.cut_above(layer)).below.end - setback);
    add_via_stack(cell_, tech_, layer, m1_, field, Axis::x, net);
    const Box metal = stack_pad(tech_, layer, m1_, m1_, field, Axis::x);
    cell_.add(Shape{m1_, metal, net});
    bring_out(m1_, metal, Axis::x, net);
  }

  void contact_bar(LayerId layer, const Box& bar, NetId net) {
    const Axis along = axis_of_bar(bar);
    const bool is_metal = tech_[layer].level > tech_[tech_.poly].level;
    bring_out(is_metal ? layer : m1_, is_metal ? bar : add_line(layer, bar, along, net), along, net);
  }

  void contact_ring(LayerId layer, const std::vector<Box>& sides, NetId net) {
    const Interval between{round_down(sides[0].y.centre(), tech_.grid),
                           round_down(sides[1].y.centre(), tech_.grid)};
    const Interval contacted = between.grown(-ring_corner_margin(tech_));
    const Cut& cut = tech_.cut(tech_.cut_above(layer));
    bring_out(m1_, add_line(layer, sides[0], Axis::x, net), Axis::x, net);
    add_line(layer, sides[1], Axis::x, net);
    for (const Box& side : {sides[2], sides[3]}) {
      cell_.add(Shape{m1_, {centred(side.x, contact_line_width(tech_)), between}, net});
      if (contacted.size() >= cut.size + 2 * cut.below.end)
        add_line(layer, {side.x, contacted}, Axis::y, net);
    }
  }

  const Technology& tech_;
  Box core_;
  LayerId m1_;
  LayerId m2_;
  std::optional<Patch> wide_strip_;
  Cell cell_;
};

}  // namespace

std::vector<Box> boxes_of(const Band& band, const Box& core) {
  const Box outer = core.grown(band.to.x, band.to.y);
  if (!band.from) return {outer};
  const Box hole = core.grown(band.from->x, band.from->y).common(outer);
  std::vector<Box> boxes;
  for (const Side side : {Side::south, Side::north, Side::west, Side::east}) {
    Box bar = axis_of(side) == Axis::y ? outer : Box{outer.x, hole.y};
    bar.edge(opposite(side)) = hole.edge(side);
    if (bar.has_area() && side == band.side.value_or(side)) boxes.push_back(bar);
  }
  return boxes;
}

Cell draw_bands(const Technology& tech, const DeviceType& type, Length width, Length length) {
  return BandPainter(tech, {{0, length}, {0, width}}).draw(type);
}

}  // namespace cairo
