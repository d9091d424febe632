#include "generators/common/covers.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"

namespace cairo {
namespace {

Box cover_box(const Technology& tech, const Cover& cover, const Box& box,
              std::optional<Side> inner = std::nullopt) {
  Box grown = box.grown(cover.x, cover.y);
  if (inner) grown.edge(*inner) = box.edge(*inner);
  return made_legal(tech, cover.layer, grown, Axis::x);
}

}  // namespace

Box covered_extent(const Technology& tech, const DeviceType& type, Part part, const Box& box) {
  Box extent = box;
  for (const Cover& cover : type.covers) {
    if (cover.around == part) extent = extent.hull(cover_box(tech, cover, box));
  }
  return extent;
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
    const Box drawn = cover_box(tech_, cover, box, inner);
    const bool covers_whole = std::ranges::any_of(type_.covers, [&](const Cover& other) {
      return other.layer == cover.layer && (other.around == Part::array || other.around == Part::all);
    });
    const auto earlier = std::ranges::find(whole_, cover.layer, &Patch::layer);
    if (!covers_whole) {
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
    cell_.add(Shape{patch.layer, patch.box, patch.layer == tech_.well ? well_net : no_net});
  whole_.clear();
}

Box evened(const Technology& tech, Box box) {
  for (const Axis axis : {Axis::x, Axis::y}) box[axis].high = box[axis].low + tech.even(box[axis].size());
  return box;
}

}  // namespace cairo
