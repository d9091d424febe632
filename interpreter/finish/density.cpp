#include "interpreter/finish/density.hpp"

namespace cairo {
namespace {

Area area_within(const BoxIndex& index, const Box& window) { return union_area(index.parts_in(window)); }

/// The last one ends at the cell's edge.
std::vector<Interval> spans_along(const DensityRule& rule, const Interval& cell) {
  if (rule.window == 0 || cell.size() <= rule.window) return {cell};
  std::vector<Interval> spans;
  for (Length low = cell.low; low + rule.window < cell.high; low += rule.step)
    spans.push_back({low, low + rule.window});
  spans.push_back({cell.high - rule.window, cell.high});
  return spans;
}

}  // namespace

Coverage::Coverage(const FlatLayout& flat, LayerId layer) {
  std::vector<Box> boxes;
  std::vector<Box> slots;
  for (const Occurrence& occurrence : flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.layer == layer) boxes.push_back(shape.box);
    });
    for (const Patch& slot : occurrence.cell->slots) {
      if (slot.layer == layer) slots.push_back(occurrence.transform(slot.box));
    }
  }
  boxes_ = BoxIndex(std::move(boxes));
  slots_ = BoxIndex(std::move(slots));
}

double Coverage::share_of(const Box& window) const {
  return static_cast<double>(area_within(boxes_, window) - area_within(slots_, window)) /
         static_cast<double>(window.area());
}

std::vector<Box> windows_of(const DensityRule& rule, const Box& cell) {
  std::vector<Box> windows;
  for (const Interval& y : spans_along(rule, cell.y)) {
    for (const Interval& x : spans_along(rule, cell.x)) windows.push_back({x, y});
  }
  return windows;
}

std::vector<Density> measure_densities(const FlatLayout& flat, const Technology& tech) {
  std::vector<Density> densities;
  for (const LayerId layer : tech.stack) {
    if (tech[layer].density.empty()) continue;
    const Coverage coverage(flat, layer);
    for (const DensityRule& rule : tech[layer].density) {
      std::vector<Density::Extreme> all;
      for (const Box& window : windows_of(rule, flat.top().box))
        all.push_back({coverage.share_of(window), window});
      const auto [lowest, highest] = std::ranges::minmax(all, {}, &Density::Extreme::share);
      densities.push_back({layer, rule, lowest, highest});
    }
  }
  return densities;
}

}  // namespace cairo
