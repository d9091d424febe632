#include "core/geometry/steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cairo {
namespace {

/// An edge that is not level, from its lower end.
struct RisingEdge {
  Point low;
  Point high;
  int winding = 0;

  Length x_halfway_up(const Interval& band) const {
    const int64_t twice_rise = (band.low + band.high - 2 * low.y).nm();
    const Length twice_height = 2 * (high.y - low.y);
    return low.x + steps_in(twice_rise * (high.x - low.x) + twice_height / 2, twice_height);
  }
};

std::vector<RisingEdge> rising_edges(const Polygon& polygon) {
  std::vector<RisingEdge> edges;
  for (size_t i = 0; i < polygon.size(); ++i) {
    const Point a = polygon[i];
    const Point b = polygon[(i + 1) % polygon.size()];
    if (a.y != b.y) edges.push_back(a.y < b.y ? RisingEdge{a, b, 1} : RisingEdge{b, a, -1});
  }
  return edges;
}

}  // namespace

std::vector<Box> stepped_boxes(const Polygon& polygon, Length step) {
  std::vector<RisingEdge> waiting = rising_edges(polygon);
  std::ranges::sort(waiting, std::ranges::greater(), [](const RisingEdge& edge) { return edge.low.y; });
  std::vector<RisingEdge> active;
  std::vector<std::pair<Length, int>> crossings;
  std::vector<Box> boxes;
  for (Interval band; !waiting.empty() || !active.empty(); band.low = band.high) {
    if (active.empty()) band.low = waiting.back().low.y;
    for (; !waiting.empty() && waiting.back().low.y == band.low; waiting.pop_back())
      active.push_back(waiting.back());
    band.high = waiting.empty() ? active[0].high.y : waiting.back().low.y;
    for (const RisingEdge& edge : active) {
      band.high = min(band.high, edge.high.y);
      if (edge.low.x != edge.high.x) band.high = min(band.high, round_down(band.low, step) + step);
    }
    crossings.clear();
    for (const RisingEdge& edge : active) crossings.emplace_back(edge.x_halfway_up(band), edge.winding);
    std::ranges::sort(crossings);
    int winding = 0;
    for (size_t i = 0; i + 1 < crossings.size(); ++i) {
      winding += crossings[i].second;
      const Box box{{crossings[i].first, crossings[i + 1].first}, band};
      if (winding != 0 && box.has_area()) boxes.push_back(box);
    }
    std::erase_if(active, [&](const RisingEdge& edge) { return edge.high.y == band.high; });
  }
  return boxes;
}

int64_t count_steps(const Polygon& polygon, Length step) {
  int64_t count = 0;
  for (const RisingEdge& edge : rising_edges(polygon))
    count += edge.low.x == edge.high.x ? 0 : steps_in(edge.high.y - edge.low.y, step);
  return count;
}

Length SmoothedLength::total() const {
  return straight_ + Length::from_um(std::hypot(stairs_.x.um(), stairs_.y.um()));
}

}  // namespace cairo
