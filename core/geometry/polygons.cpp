#include "core/geometry/polygons.hpp"

#include <boost/polygon/polygon.hpp>

namespace cairo {
namespace {

namespace bp = boost::polygon;
using PolygonSet = bp::polygon_90_set_data<int>;
using Rectangle = bp::rectangle_data<int>;

int coordinate(Length length) { return static_cast<int>(length.nm()); }

PolygonSet region_of(const std::vector<Box>& boxes) {
  PolygonSet region;
  for (const Box& box : boxes) {
    region.insert(Rectangle(coordinate(box.x.low), coordinate(box.y.low), coordinate(box.x.high),
                            coordinate(box.y.high)));
  }
  return region;
}

std::vector<Box> boxes_of(const std::vector<Rectangle>& rectangles) {
  std::vector<Box> boxes;
  boxes.reserve(rectangles.size());
  for (const Rectangle& r : rectangles) boxes.push_back({{bp::xl(r), bp::xh(r)}, {bp::yl(r), bp::yh(r)}});
  return boxes;
}

/// The x range of each edge that crosses a horizontal band, from left to right.
std::vector<Interval> crossings(const Polygon& polygon, const Interval& band) {
  std::vector<Interval> found;
  for (size_t i = 0; i < polygon.size(); ++i) {
    const Point a = polygon[i];
    const Point b = polygon[(i + 1) % polygon.size()];
    if (!Interval::between(a.y, b.y).contains(band)) continue;
    const auto x_at = [&](Length y) {
      return a.x + Length::from_um((b.x - a.x).um() * (y - a.y).um() / (b.y - a.y).um());
    };
    found.push_back(Interval::between(x_at(band.low), x_at(band.high)));
  }
  std::ranges::sort(found, {}, [](const Interval& range) { return range.low + range.high; });
  return found;
}

}  // namespace

Polygon corners_of(const Box& box) {
  return {{box.x.low, box.y.low}, {box.x.high, box.y.low}, {box.x.high, box.y.high}, {box.x.low, box.y.high}};
}

Box bounding_box(const Polygon& polygon) {
  Box box = Box::none();
  for (const Point& corner : polygon) box = box.hull(Box::at(corner));
  return box;
}

std::vector<Polygon> merged_outlines(const std::vector<Box>& boxes) {
  constexpr size_t most_corners = 1000;
  std::vector<bp::polygon_90_data<int>> outlines;
  region_of(boxes).get(outlines, most_corners);
  std::vector<Polygon> polygons;
  for (const auto& outline : outlines) {
    Polygon& polygon = polygons.emplace_back();
    for (const auto& corner : outline) polygon.push_back({corner.x(), corner.y()});
  }
  return polygons;
}

std::vector<Box> maximal_boxes(const std::vector<Box>& boxes) {
  std::vector<Rectangle> rectangles;
  bp::get_max_rectangles(rectangles, region_of(boxes));
  return boxes_of(rectangles);
}

std::vector<Box> sliced_boxes(const std::vector<Box>& boxes, Axis along) {
  std::vector<Rectangle> rectangles;
  region_of(boxes).get_rectangles(rectangles, along == Axis::x ? bp::HORIZONTAL : bp::VERTICAL);
  return boxes_of(rectangles);
}

Area union_area(const std::vector<Box>& boxes) { return bp::area(region_of(boxes)); }

Length union_perimeter(const std::vector<Box>& boxes) {
  std::vector<bp::polygon_90_with_holes_data<int>> outlines;
  region_of(boxes).get(outlines);
  Length total;
  for (const auto& outline : outlines) total += static_cast<int64_t>(bp::perimeter(outline));
  return total;
}

std::vector<Box> covering_boxes(const Polygon& polygon) {
  std::vector<Length> levels;
  for (const Point& corner : polygon) levels.push_back(corner.y);
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  std::vector<Box> boxes;
  for (size_t i = 0; i + 1 < levels.size(); ++i) {
    const Interval band{levels[i], levels[i + 1]};
    const std::vector<Interval> edges = crossings(polygon, band);
    for (size_t k = 0; k + 1 < edges.size(); k += 2) {
      const Box box{{edges[k].low, edges[k + 1].high}, band};
      if (box.has_area()) boxes.push_back(box);
    }
  }
  return boxes;
}

}  // namespace cairo
