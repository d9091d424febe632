#include "generators/common/covers.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"

namespace cairo {

namespace {

bool covers_whole_device(const DeviceType& type, LayerId layer) {
  return std::ranges::any_of(type.covers, [&](const Cover& cover) {
    return cover.layer == layer && (cover.around == Part::array || cover.around == Part::all);
  });
}

}  // namespace

Box cover_box(const Technology& tech, const DeviceType& type, const Cover& cover, const Box& box,
              std::optional<Side> inner) {
  Box grown = box.grown(cover.x, cover.y);
  if (inner) grown.edge(*inner) = box.edge(*inner);
  return covers_whole_device(type, cover.layer)
             ? grown
             : made_legal(tech, cover.layer, grown,
                          grown.long_axis() == Axis::y && cover.around == Part::taps ? Axis::y : Axis::x);
}

Length tap_reach(const Technology& tech, const DeviceType& type) {
  Length reach = type.mos.tap_width / 2;
  for (const Cover& cover : type.covers) {
    if (cover.around == Part::taps)
      reach =
          max(reach, type.mos.tap_width / 2 + max(cover.x, cover.y), tech.even(tech[cover.layer].width) / 2);
  }
  return reach;
}

LayerSet cover_layers(const DeviceType& type) {
  LayerSet layers = 0;
  for (const Cover& cover : type.covers) layers |= layer_bit(cover.layer);
  return layers;
}

LayerSet well_layers(const Technology& tech, const DeviceType& type) {
  LayerSet layers = layer_bit(tech.well);
  for (const Cover& cover : type.covers) {
    if (cover.around == Part::all) layers |= layer_bit(cover.layer);
  }
  return layers;
}

LayerSet wiring_layers(const Technology& tech, LayerId top) {
  LayerSet layers = layer_bit(tech.poly);
  for (const CutId id : tech.cuts_between(tech.poly, top))
    layers |= layer_bit(tech.cut(id).layer) | layer_bit(tech.cut(id).upper);
  return layers;
}

void CoverPainter::paint(Part part, const Box& box, std::optional<Side> inner) {
  for (const Cover& cover : type_.covers) {
    if (cover.around != part) continue;
    const Box drawn = cover_box(tech_, type_, cover, box, inner);
    const auto earlier = std::ranges::find(whole_, cover.layer, &Patch::layer);
    if (!covers_whole_device(type_, cover.layer)) {
      cell_.add(Shape{cover.layer, drawn});
    } else if (earlier == whole_.end()) {
      whole_.push_back({cover.layer, drawn});
    } else {
      earlier->box = earlier->box.hull(drawn);
    }
  }
}

void CoverPainter::finish(NetId well_net) {
  for (const Patch& patch : whole_)
    cell_.add(Shape{patch.layer, made_legal(tech_, patch.layer, patch.box, Axis::x),
                    patch.layer == tech_.well ? well_net : no_net});
  whole_.clear();
}

Box evened(const Technology& tech, Box box) {
  for (const Axis axis : {Axis::x, Axis::y}) box[axis].high = box[axis].low + tech.even(box[axis].size());
  return box;
}

}  // namespace cairo
