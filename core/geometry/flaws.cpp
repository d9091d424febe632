#include "core/geometry/flaws.hpp"

#include "core/geometry/polygons.hpp"

namespace cairo {

bool is_a_neck(const BoxIndex& boxes, const Box& a, const Box& b, Length width) {
  const Box common = a.common(b);
  if (!Box::at({}).closer_than(width, Box::at({common.width(), common.height()}))) return false;
  for (const Axis axis : {Axis::x, Axis::y}) {
    if (a[axis].contains(b[axis]) || b[axis].contains(a[axis])) return false;
  }
  const bool rising = (a.x.low < b.x.low) == (a.y.low < b.y.low);
  const Interval below{common.y.low - 1, common.y.low};
  const Interval above{common.y.high, common.y.high + 1};
  return !boxes.overlaps({{common.x.low - 1, common.x.low}, rising ? above : below}) &&
         !boxes.overlaps({{common.x.high, common.x.high + 1}, rising ? below : above});
}

bool has_open_gap(const BoxIndex& boxes, const Box& a, const Box& b) {
  const Box gap = a.gap_to(b);
  const Point apart = a.separation(b);
  if (gap.has_area() && (apart.x == 0 || apart.y == 0)) return !boxes.covers(gap);
  // Anything along the gap between two corners is nearer to both, and is judged in its own right.
  bool open = true;
  boxes.touching(gap, [&](size_t i) { open = open && !boxes[i].joins(gap); });
  return open;
}

bool leaves_a_notch(const Box& a, const Box& b, const std::vector<Box>& fill) {
  if (a.touches(b)) return false;
  const Box gap = a.gap_to(b);
  std::vector<Box> open{{gap.x.at_least(1, 1), gap.y.at_least(1, 1)}};
  for (const Box& box : fill) subtract(open, box);
  return !open.empty();
}

std::vector<Box> gaps_between_attachments(const BoxIndex& metal, const std::vector<Box>& wide, Length space) {
  const BoxIndex wide_areas(wide);
  std::vector<Box> parts;
  for (const Box& box : wide) {
    for (const Box& border : wide_areas.uncovered(box.grown(space))) {
      for (const Box& part : metal.parts_in(border)) parts.push_back(part);
    }
  }
  const BoxIndex attached(std::move(parts));
  std::vector<Box> gaps;
  attached.pairs_within(space, [&](size_t i, size_t j) {
    const Box& a = attached[i];
    const Box& b = attached[j];
    if (a.touches(b) ? is_a_neck(attached, a, b, 1) : a.closer_than(space, b) && has_open_gap(attached, a, b))
      gaps.push_back(a.gap_to(b));
  });
  return gaps;
}

std::vector<Box> gaps_beside_wide_metal(const std::vector<Box>& metal, Length width, Length space) {
  std::vector<Box> wide = maximal_boxes(metal);
  std::erase_if(wide, [&](const Box& box) { return box.thickness() <= width; });
  if (wide.empty()) return {};
  return gaps_between_attachments(BoxIndex(metal), wide, space);
}

}  // namespace cairo
