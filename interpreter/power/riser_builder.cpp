#include "interpreter/power/riser_builder.hpp"

#include <algorithm>

#include "interpreter/power/rooms.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {

double RiserBuilder::join(const RiserGoal& goal, const Trunks& trunks) {
  for (Riser& riser : find_risers(room_, tech_, goal, trunks)) {
    if (riser.vias.empty() || !build(riser)) continue;
    if (!goal.axis) return 1 / riser.ohms;
    for (Shape& pad : riser.pads) pad.box = reflected(pad.box, *goal.axis);
    for (Via& via : riser.vias) via.field = reflected(via.field, *goal.axis);
    const bool has_image = build(riser);
    return (has_image && goal.strap.patch.box.x.contains(*goal.axis) ? 2 : 1) / riser.ohms;
  }
  return 0;
}

std::vector<FedStrap> RiserBuilder::unfed_parts(const FedStrap& strap) const {
  const Box& whole = strap.patch.box;
  const Axis along = whole.long_axis();
  std::vector<Box> boxes{whole};
  for (const Shape& cuts : room_.near(tech_.cut(tech_.cut_above(strap.patch.layer)).layer, whole)) {
    // The two cuts of a routed wire do not feed it.
    if (cuts.box[along].size() > 4 * whole.thickness())
      subtract(boxes, Box::along(along, cuts.box[along], whole[other(along)]));
  }
  std::vector<FedStrap> parts;
  for (const Box& box : boxes) {
    const FedStrap part{{strap.patch.layer, box},
                        strap.amps * box[along].size().um() / whole[along].size().um()};
    if (box != whole && box.long_axis() == along && part.is_heavy(tech_)) parts.push_back(part);
  }
  return parts;
}

std::vector<Patch> RiserBuilder::wires_near(const RiserGoal& goal) const {
  constexpr Length reach = 8000;
  constexpr Length shortest = 2000;
  const Box& strap = goal.strap.patch.box;
  std::vector<Patch> wires;
  for (int metal = 2; metal <= std::min(tech_.top_routing_metal, static_cast<int>(tech_.metals.size()) - 1);
       ++metal) {
    for (const Shape& shape : room_.near(tech_.metal(metal), strap.grown(reach))) {
      const Axis along = shape.box.long_axis();
      Box part = shape.box;
      part[along] = part[along].common(strap[along].grown(reach));
      const bool is_a_wire = part[along].size() >= max(shortest, 3 * shape.box.thickness());
      if (shape.net == goal.net && is_a_wire && shape.box != strap) wires.push_back({shape.layer, part});
    }
  }
  std::ranges::stable_sort(wires, {}, [&](const Patch& wire) { return wire.box.manhattan_distance(strap); });
  return wires;
}

std::vector<Box> RiserBuilder::clear_parts_of(const Via& via) const {
  const Cut& cut = tech_.cut(via.cut);
  const Axis along = via.field.long_axis();
  std::vector<Box> parts{via.field};
  for (const Shape& cuts : room_.near(cut.layer, via.field.grown(tech_.field_gap(cut) - 1)))
    subtract(parts, Box::along(along, cuts.box[along].grown(tech_.field_gap(cut)), via.field[other(along)]));
  std::erase_if(parts, [&](const Box& part) { return part.thickness() < cut.size; });
  return parts;
}

/// A pad with its patches, or nothing if they meet an obstacle or leave the cell.
std::optional<std::vector<Shape>> RiserBuilder::pieces_for(const Shape& pad, Length thickness,
                                                           const std::vector<Shape>& planned) const {
  std::optional<std::vector<Shape>> pieces = with_patches(room_, tech_, pad, thickness, planned);
  const auto is_inside = [&](const Shape& piece) { return cell_.box.contains(piece.box); };
  if (pieces && !std::ranges::all_of(*pieces, is_inside)) return std::nullopt;
  return pieces;
}

bool RiserBuilder::build(const Riser& riser) {
  std::vector<Shape> metal;
  for (const Shape& pad : riser.pads) {
    const auto pieces = pieces_for(pad, assumed_thickness(tech_, pad.layer), {});
    if (!pieces) return false;
    metal.insert(metal.end(), pieces->begin(), pieces->end());
  }
  std::vector<Via> vias;
  for (const Via& via : riser.vias) {
    const std::vector<Box> fields = clear_parts_of(via);
    if (fields.empty()) return false;
    for (const Box& field : fields) vias.push_back({via.cut, field, via.net});
  }
  for (const Shape& shape : metal) {
    cell_.add(shape);
    room_.take(shape);
  }
  for (const Via& via : vias) add(via);
  return true;
}

std::optional<Patch> RiserBuilder::build_whole(Riser way, std::optional<Length> axis) {
  const size_t pad_count = way.pads.size();
  const size_t via_count = way.vias.size();
  for (size_t i = 0; axis && i < pad_count; ++i)
    way.pads.push_back({way.pads[i].layer, reflected(way.pads[i].box, *axis), way.pads[i].net});
  for (size_t i = 0; axis && i < via_count; ++i)
    way.vias.push_back({way.vias[i].cut, reflected(way.vias[i].field, *axis), way.vias[i].net});

  for (size_t i = 0; i < via_count; ++i) {
    const Cut& cut = tech_.cut(way.vias[i].cut);
    for (size_t j = 0; j < i; ++j) {
      if (way.vias[j].cut == way.vias[i].cut &&
          way.vias[j].field.overlaps(way.vias[i].field.grown(tech_.field_gap(cut))))
        return Patch{cut.lower, way.vias[j].field};
    }
  }
  std::vector<Shape> metal;
  for (size_t i = 0; i < way.pads.size(); ++i) {
    const Shape& pad = way.pads[i];
    // A later pad may fill the gap to an earlier one.
    std::vector<Shape> planned = metal;
    planned.insert(planned.end(), way.pads.begin() + static_cast<ptrdiff_t>(i) + 1, way.pads.end());
    const auto pieces = pieces_for(pad, pad.box.thickness(), planned);
    if (!pieces || (!pieces->empty() && pad.box.area() < tech_[pad.layer].area))
      return Patch{pad.layer, way.pads[i % pad_count].box};
    metal.insert(metal.end(), pieces->begin(), pieces->end());
  }
  for (const Shape& shape : metal) {
    for (const Box& part : parts_to_draw(shape)) cell_.add(Shape{shape.layer, part, shape.net});
    room_.take(shape);
  }
  for (const Via& via : way.vias) add(via);
  return std::nullopt;
}

Area RiserBuilder::area_added_by(const Shape& shape) const {
  std::vector<Box> open{shape.box};
  Area added = shape.box.area();
  for (const Shape& known : room_.near(shape.layer, shape.box)) {
    if (known.net == shape.net) added -= subtract(open, known.box);
  }
  return added;
}

/// The resistor network takes each box for a conductor of its own. So that it does not count a wire twice, a
/// bar that runs along one is drawn as its two ends and the strips beside the wire.
std::vector<Box> RiserBuilder::parts_to_draw(const Shape& bar) const {
  const Axis along = bar.box.long_axis();
  const Interval& span = bar.box[along];
  const Length end = max(tech_[bar.layer].width, min(bar.box.thickness(), tech_.snap(span.size() / 6)));
  if (span.size() < 3 * end) return {bar.box};
  const auto stretch = [&](Interval part) { return Box::along(along, part, bar.box[other(along)]); };
  std::vector<Box> parts{stretch(span.grown(-end))};
  const Box middle = parts.front();
  for (const Shape& known : room_.near(bar.layer, middle)) {
    const Box shared = known.box.common(middle);
    if (known.net == bar.net && shared.has_area() && 3 * shared[along].size() > middle[along].size())
      subtract(parts, known.box);
  }
  if (parts == std::vector{middle}) return {bar.box};
  parts.insert(parts.end(), {stretch({span.low, span.low + end}), stretch({span.high - end, span.high})});
  return parts;
}

void RiserBuilder::add(const Via& via) {
  cell_.vias.push_back(via);
  room_.take({tech_.cut(via.cut).layer, via.field, via.net});
}

std::vector<RiserGoal> mirrored_where_possible(const std::vector<RiserGoal>& goals,
                                               std::optional<Length> axis) {
  std::vector<RiserGoal> kept;
  for (const RiserGoal& goal : goals) {
    const Box& box = goal.strap.patch.box;
    const bool has_image = axis && std::ranges::any_of(goals, [&](const RiserGoal& other) {
                             return other.net == goal.net && other.strap.patch.box == reflected(box, *axis);
                           });
    if (has_image && box.x.centre() > *axis) continue;
    kept.push_back(goal);
    if (has_image) kept.back().axis = axis;
  }
  std::ranges::stable_sort(kept, {}, [](const RiserGoal& goal) {
    const Box& box = goal.strap.patch.box;
    return std::pair(-goal.strap.amps, box[box.long_axis()].size());
  });
  return kept;
}

}  // namespace cairo
