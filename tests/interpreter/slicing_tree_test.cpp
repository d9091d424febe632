#include "interpreter/floorplan/slicing_tree.hpp"

#include <algorithm>

#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

size_t add_random_tree(std::vector<SlicingNode>& nodes, Random& random, int leaves) {
  SlicingNode node{.axis = random.chance(50) ? Axis::x : Axis::y,
                   .extra = {random.between(0, 3), random.between(0, 3)}};
  for (int shapes = leaves == 1 ? random.between(1, 4) : 0; shapes > 0; --shapes)
    node.sizes.push_back({random.between(1, 20), random.between(1, 20)});
  for (int left = leaves; leaves > 1 && left > 0;) {
    const int share = random.between(1, std::min(left, leaves - 1));
    node.children.push_back(add_random_tree(nodes, random, share));
    left -= share;
  }
  nodes.push_back(node);
  return nodes.size() - 1;
}

Point size_with(const std::vector<SlicingNode>& nodes, size_t id, const std::vector<size_t>& choices) {
  const SlicingNode& node = nodes[id];
  Point size = node.children.empty() ? node.sizes[choices[id]] : Point{};
  for (const size_t child : node.children) {
    const Point part = size_with(nodes, child, choices);
    size[node.axis] += part[node.axis];
    size[other(node.axis)] = max(size[other(node.axis)], part[other(node.axis)]);
  }
  return {size.x + node.extra.x, size.y + node.extra.y};
}

/// Tries every combination of shapes.
ShapeFunction brute_force(const std::vector<SlicingNode>& nodes, size_t root) {
  std::map<Length, Length> lowest;
  std::vector<size_t> choices(nodes.size());
  for (size_t digit = 0; digit < nodes.size();) {
    const Point size = size_with(nodes, root, choices);
    Length& height = lowest.try_emplace(size.x, size.y).first->second;
    height = min(height, size.y);
    for (digit = 0; digit < nodes.size() && ++choices[digit] >= nodes[digit].sizes.size(); ++digit)
      choices[digit] = 0;
  }
  ShapeFunction front;
  for (const auto& [width, height] : lowest) {
    if (front.empty() || height < front.back().y) front.push_back({width, height});
  }
  return front;
}

}  // namespace

TEST_CASE("the optimiser finds what brute force finds, and its choices give that size") {
  for (int seed = 0; seed < case_count(500); ++seed) {
    INFO("seed ", seed);
    Random random(static_cast<unsigned>(seed));
    std::vector<SlicingNode> nodes;
    const size_t root = add_random_tree(nodes, random, 1 + seed % 8);
    const SlicingTree tree(nodes, root);
    REQUIRE(tree.curve() == brute_force(nodes, root));
    for (const Point& size : tree.curve()) CHECK(size_with(nodes, root, tree.choose(size)) == size);
  }
}

TEST_CASE("each goal picks its own point of the curve") {
  const ShapeFunction curve{{10, 100}, {20, 40}, {32, 30}, {90, 10}};
  CHECK(best_size(curve, {}) == Point{20, 40});
  CHECK(best_size(curve, {ShapeGoal::Kind::aspect, 1}) == Point{32, 30});
  // The box round the first is a little smaller, but the second has the ratio.
  CHECK(best_size({{20, 30}, {32, 29}}, {ShapeGoal::Kind::aspect, 1}) == Point{32, 29});
  CHECK(best_size(curve, {ShapeGoal::Kind::height, 1, 35}) == Point{90, 10});
  CHECK(best_size(curve, {ShapeGoal::Kind::width, 1, 15}) == Point{10, 100});
}
