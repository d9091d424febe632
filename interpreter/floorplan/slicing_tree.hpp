#pragma once

#include <vector>

#include "core/geometry/box.hpp"

// Exact area optimisation of a slicing tree (Stockmeyer 1983). In place of back-pointers, descending
// gives each child the shortest shape that fits its parent's cross size. That finds the same optimum,
// and gives equal neighbours equal shapes.
namespace cairo {

/// The sizes that no other beats in both width and height, from the narrowest.
using ShapeFunction = std::vector<Point>;

/// The sizes that no other beats in both width and height.
ShapeFunction pareto_front(std::vector<Point> sizes);

/// Every useful size of two blocks that follow each other along an axis, in time linear in their lengths.
ShapeFunction side_by_side(const ShapeFunction& a, const ShapeFunction& b, Axis axis);

/// A leaf with its sizes, or children in a line along `axis`.
struct SlicingNode {
  std::vector<Point> sizes;  ///< Of a leaf.
  Axis axis = Axis::x;
  std::vector<size_t> children;
  Point extra;  ///< Gaps and margins, added to any shape.
};

/// The shape function of every node, and the leaves' shapes for any size of the root.
class SlicingTree {
 public:
  SlicingTree(std::vector<SlicingNode> nodes, size_t root);

  const std::vector<SlicingNode>& nodes() const { return nodes_; }
  const ShapeFunction& curve() const { return curves_[root_]; }

  /// For a size on the curve, the index into each leaf's sizes, by node.
  std::vector<size_t> choose(const Point& size) const;

 private:
  void build(size_t node);
  void descend(size_t node, Point size, std::vector<size_t>& choices) const;

  std::vector<SlicingNode> nodes_;
  size_t root_;
  std::vector<ShapeFunction> curves_;
};

/// What to optimise for. Aspect is width over height; the limits are upper limits.
struct ShapeGoal {
  enum class Kind { area, aspect, height, width };
  Kind kind = Kind::area;
  double aspect = 1;
  Length limit;
  Length side_wires;  ///< What routing is expected to add to the width, for an aspect ratio.
};

/// The area of the least box of that ratio which holds the size, times the factor by which the size misses
/// it.
double aspect_cost_um2(const Point& size, double aspect);

/// The size that serves the goal best, or that comes nearest to a limit which none meets.
Point best_size(const ShapeFunction& curve, const ShapeGoal& goal);

}  // namespace cairo
