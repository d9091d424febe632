#include "interpreter/floorplan/slicing_tree.hpp"

#include <algorithm>

namespace cairo {

ShapeFunction pareto_front(std::vector<Point> sizes) {
  std::ranges::sort(sizes, {}, [](const Point& size) { return std::pair(size.x, size.y); });
  ShapeFunction front;
  for (const Point& size : sizes) {
    if (front.empty() || size.y < front.back().y) front.push_back(size);
  }
  return front;
}

ShapeFunction side_by_side(const ShapeFunction& a, const ShapeFunction& b, Axis axis) {
  // Walk from the largest cross size down, always stepping whichever block sets it.
  const auto step = [axis](const ShapeFunction& curve, size_t k) {
    return curve[axis == Axis::x ? k : curve.size() - 1 - k];
  };
  const Axis across = other(axis);
  ShapeFunction joined;
  for (size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const Point p = step(a, i);
    const Point q = step(b, j);
    joined.push_back(Point::along(axis, p[axis] + q[axis], max(p[across], q[across])));
    if (p[across] >= q[across]) ++i;
    if (q[across] >= p[across]) ++j;
  }
  if (axis == Axis::y) std::ranges::reverse(joined);
  return joined;
}

SlicingTree::SlicingTree(std::vector<SlicingNode> nodes, size_t root)
    : nodes_(std::move(nodes)), root_(root), curves_(nodes_.size()) {
  build(root_);
}

void SlicingTree::build(size_t node) {
  const SlicingNode& own = nodes_[node];
  ShapeFunction curve = pareto_front(own.sizes);
  for (const size_t child : own.children) {
    build(child);
    curve = curve.empty() ? curves_[child] : side_by_side(curve, curves_[child], own.axis);
  }
  for (Point& size : curve) size = {size.x + own.extra.x, size.y + own.extra.y};
  curves_[node] = std::move(curve);
}

std::vector<size_t> SlicingTree::choose(const Point& size) const {
  std::vector<size_t> choices(nodes_.size());
  descend(root_, size, choices);
  return choices;
}

void SlicingTree::descend(size_t node, Point size, std::vector<size_t>& choices) const {
  const SlicingNode& own = nodes_[node];
  size = {size.x - own.extra.x, size.y - own.extra.y};
  choices[node] = static_cast<size_t>(std::ranges::find(own.sizes, size) - own.sizes.begin());
  for (const size_t child : own.children) {
    const ShapeFunction& curve = curves_[child];
    const auto fitting =
        own.axis == Axis::x
            ? std::ranges::partition_point(curve, [&](const Point& p) { return p.y > size.y; })
            : std::ranges::partition_point(curve, [&](const Point& p) { return p.x <= size.x; }) - 1;
    descend(child, *fitting, choices);
  }
}

double aspect_cost_um2(const Point& size, double aspect) {
  const auto [slack, tight] = std::minmax({size.x.um(), size.y.um() * aspect});
  return tight * tight / aspect * tight / slack;
}

Point best_size(const ShapeFunction& curve, const ShapeGoal& goal) {
  return *std::ranges::min_element(curve, {}, [&](const Point& size) {
    double first = 0;
    if (goal.kind == ShapeGoal::Kind::aspect)
      first = aspect_cost_um2({size.x + goal.side_wires, size.y}, goal.aspect);
    if (goal.kind == ShapeGoal::Kind::height) first = max(size.y, goal.limit).um();
    if (goal.kind == ShapeGoal::Kind::width) first = max(size.x, goal.limit).um();
    return std::pair(first, size.x.um() * size.y.um());
  });
}

}  // namespace cairo
