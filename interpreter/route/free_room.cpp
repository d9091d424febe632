#include "interpreter/route/free_room.hpp"

#include <algorithm>
#include <cmath>

#include "core/layout/face.hpp"

namespace cairo {
namespace {

int64_t bin_of(Length at) {
  constexpr unsigned bits_of_a_bin = 12;  // About 4 um, or a few pads.
  return at.nm() >> bits_of_a_bin;
}

/// Two boxes that meet only at their corners leave a neck between them.
bool make_a_neck(const Box& a, const Box& b, Length least_width) {
  const auto nests = [&](Axis axis) { return a[axis].contains(b[axis]) || b[axis].contains(a[axis]); };
  const Box shared = a.common(b);
  return !nests(Axis::x) && !nests(Axis::y) &&
         std::hypot(shared.width().um(), shared.height().um()) < least_width.um();
}

}  // namespace

FreeRoom::FreeRoom(const FlatLayout& flat, const Technology& tech) : tech_(tech) {
  const int lowest = tech[tech.metal(2)].level;
  LayerSet layers = 0;
  for (const Cut& cut : tech.cuts) {
    if (tech[cut.lower].level >= lowest)
      layers |= layer_bit(cut.lower) | layer_bit(cut.layer) | layer_bit(cut.upper);
  }
  std::vector<Box> keep_outs;
  for (const Occurrence& occurrence : flat.occurrences) {
    const Cell& cell = *occurrence.cell;
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if ((layers & layer_bit(shape.layer)) != 0) shapes_.push_back(shape);
    });
    for (const Via& via : cell.vias) {
      const LayerId layer = tech.cut(via.cut).layer;
      if ((layers & layer_bit(layer)) != 0) shapes_.push_back({layer, occurrence.transform(via.field)});
    }
    for (const KeepOut& keep_out : cell.keep_outs) {
      if (keep_out.kind != KeepOut::Kind::avoid) keep_outs.push_back(occurrence.transform(keep_out.box));
    }
    if (!cell.devices.empty() && cell.devices[0].type->kind == DeviceKind::capacitor)
      add_plate_margins(occurrence);
  }
  index_ = index_of(shapes_);
  keep_outs_ = BoxIndex(std::move(keep_outs));
}

void FreeRoom::add_plate_margins(const Occurrence& capacitor) {
  const DeviceType::Capacitor& rules = capacitor.cell->devices[0].type->capacitor;
  for (const Shape& shape : capacitor.cell->shapes) {
    if (shape.layer != rules.plate) continue;
    for (const Cut& cut : tech_.cuts) {
      if (cut.lower == rules.bottom || cut.upper == rules.bottom)
        shapes_.push_back({cut.layer, capacitor.transform(shape.box).grown(rules.via_space)});
    }
  }
}

std::vector<Shape> FreeRoom::near(LayerId layer, const Box& window) const {
  std::vector<Shape> found;
  const auto consider = [&](const Shape& shape) {
    if (shape.layer == layer && shape.box.touches(window)) found.push_back(shape);
  };
  index_.touching(window, [&](size_t i) { consider(shapes_[i]); });
  const Box centres = window.grown(taken_reach_);
  for (int64_t column = bin_of(centres.x.low); column <= bin_of(centres.x.high); ++column) {
    const auto end = taken_.upper_bound({column, bin_of(centres.y.high)});
    for (auto entry = taken_.lower_bound({column, bin_of(centres.y.low)}); entry != end; ++entry)
      consider(entry->second);
  }
  return found;
}

std::vector<Box> FreeRoom::keep_outs_in(const Box& window) const { return keep_outs_.boxes_touching(window); }

void FreeRoom::take(const Shape& shape) {
  taken_.emplace(Bin{bin_of(shape.box.x.centre()), bin_of(shape.box.y.centre())}, shape);
  taken_reach_ = max(taken_reach_, shape.box.width() / 2 + 1, shape.box.height() / 2 + 1);
}

bool FreeRoom::fits_cuts(const Cut& cut, const Box& field, const Box& replaced) const {
  const auto is_in_the_way = [&](const Shape& shape) {
    return shape.box != replaced && shape.box.closer_than(tech_.field_gap(cut), field);
  };
  return tech_[cut.lower].level >= tech_[tech_.metal(2)].level &&
         std::ranges::none_of(near(cut.layer, field.grown(tech_.field_gap(cut))), is_in_the_way);
}

std::optional<Area> FreeRoom::metal_added_by(const Shape& pad) const {
  const Layer& layer = tech_[pad.layer];
  const std::vector<Shape> neighbours = near(pad.layer, pad.box.grown(layer.clearance(largest_length)));
  const auto left_open = [&](const Box& box) {
    std::vector<Box> open{box};
    for (const Shape& shape : neighbours) {
      if (shape.net == pad.net) subtract(open, shape.box);
    }
    return open;
  };
  Area added = 0;
  for (const Box& piece : left_open(pad.box)) {
    if (keep_outs_.overlaps(piece)) return std::nullopt;
    added += piece.area();
  }
  if (added == 0) return added;

  // A pad on wide metal takes on its larger spacing.
  Length thickness;
  for (const Shape& shape : neighbours) {
    if (shape.box.touches(pad.box)) thickness = max(thickness, shape.box.thickness());
  }
  for (const Shape& shape : neighbours) {
    if (!shape.box.closer_than(layer.clearance(max(thickness, shape.box.thickness())), pad.box)) continue;
    if (shape.net != pad.net) return std::nullopt;
    const Box gap = pad.box.gap_to(shape.box);
    const bool leaves_a_flaw = shape.box.touches(pad.box) ? make_a_neck(shape.box, pad.box, layer.width)
                                                          : !gap.has_area() || !left_open(gap).empty();
    if (leaves_a_flaw) return std::nullopt;
  }
  return added;
}

}  // namespace cairo
