#include "core/geometry/islands.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/geometry/components.hpp"
#include "core/geometry/polygons.hpp"

namespace cairo {
namespace {

/// Moves one side out for as long as the disjoint boxes of `cover` lie all along it.
void push_side(Box& box, Side side, const BoxIndex& cover) {
  const Axis axis = axis_of(side);
  const int outwards = is_high(side) ? 1 : -1;
  while (true) {
    Box beyond = box;
    beyond[axis] = Interval::between(box.edge(side), box.edge(side) + outwards);
    Area covered = 0;
    Length reach = 2 * largest_length;
    cover.touching(beyond, [&](size_t i) {
      if (!cover[i].overlaps(beyond)) return;
      covered += cover[i].common(beyond).area();
      reach = min(reach, outwards * (cover[i].edge(side) - box.edge(side)));
    });
    if (covered < beyond.area()) return;
    box.edge(side) += outwards * reach;
  }
}

/// Grown across the slices' cuts and then along them, until it can grow no more.
Box grown_within(const BoxIndex& slices, Axis along, Box box) {
  for (const Axis axis : {other(along), along}) {
    push_side(box, low_side(axis), slices);
    push_side(box, high_side(axis), slices);
  }
  return box;
}

void add_grown_slices(const BoxIndex& slices, Axis along, std::vector<Box>& grown) {
  std::vector<bool> is_done(slices.size());
  for (size_t i = 0; i < slices.size(); ++i) {
    if (is_done[i]) continue;
    const Box box = grown.emplace_back(grown_within(slices, along, slices[i]));
    slices.touching(box, [&](size_t j) { is_done[j] = is_done[j] || box.contains(slices[j]); });
  }
}

/// No slice of a slanted wire can grow, but its middle half becomes a square. A chain of these, each starting
/// where the last one's side crosses the centre line, has the wire's resistance.
void add_grown_middles(const BoxIndex& rows, std::vector<Box>& grown) {
  std::vector<bool> is_done(rows.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    if (is_done[i]) continue;
    const Box box = grown.emplace_back(grown_within(rows, Axis::x, rows[i].grown(-rows[i].width() / 4, 0)));
    rows.touching(box, [&](size_t j) { is_done[j] = is_done[j] || box.contains(rows[j].centre()); });
  }
}

}  // namespace

std::vector<size_t> island_numbers(const BoxIndex& boxes) {
  Links links;
  boxes.pairs_within(0, [&](size_t i, size_t j) {
    if (boxes[i].joins(boxes[j])) links.emplace_back(i, j);
  });
  return connected_components(boxes.size(), links);
}

std::vector<std::vector<Box>> split_into_islands(const BoxIndex& boxes) {
  const std::vector<size_t> numbers = island_numbers(boxes);
  std::vector<std::vector<Box>> islands;
  for (size_t i = 0; i < boxes.size(); ++i) {
    if (numbers[i] == islands.size()) islands.emplace_back();
    islands[numbers[i]].push_back(boxes[i]);
  }
  return islands;
}

std::vector<Box> widest_strips(const std::vector<Box>& boxes) {
  if (boxes.size() < 2) return boxes;
  std::vector<Box> grown;
  const BoxIndex rows(sliced_boxes(boxes, Axis::x));
  add_grown_slices(rows, Axis::x, grown);
  add_grown_slices(BoxIndex(sliced_boxes(boxes, Axis::y)), Axis::y, grown);
  add_grown_middles(rows, grown);
  std::ranges::sort(grown, {}, [](const Box& box) {
    return std::tuple(-box.thickness(), -box.area(), box.y.low, box.x.low, box.x.high);
  });
  grown.erase(std::unique(grown.begin(), grown.end()), grown.end());
  const BoxIndex candidates(std::move(grown));
  std::vector<Box> strips;
  for (size_t i = 0; i < candidates.size(); ++i) {
    std::vector<Box> rest{candidates[i]};
    candidates.touching(candidates[i], [&](size_t j) {
      if (j < i) subtract(rest, candidates[j]);
    });
    for (const std::vector<Box>& island : split_into_islands(BoxIndex(std::move(rest)))) {
      Box& strip = strips.emplace_back(Box::none());
      for (const Box& piece : island) strip = strip.hull(piece);
    }
  }
  return strips;
}

}  // namespace cairo
