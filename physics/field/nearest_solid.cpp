#include "physics/field/nearest_solid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cairo {
namespace {

/// Whether no point of `region` is nearer to `b`, which is `gap` away from it, than to `a`.
bool hides(const Cuboid& a, const Cuboid& b, const Cuboid& region, double gap) {
  for (size_t axis = 0; axis < 3; ++axis) {
    if (a.low[axis] > std::max(b.low[axis], region.low[axis] + gap) ||
        a.high[axis] < std::min(b.high[axis], region.high[axis] - gap))
      return false;
  }
  return true;
}

/// The greatest distance from a point of `region` to `block`.
double furthest(const Cuboid& block, const Cuboid& region) {
  double distance = 0;
  for (size_t axis = 0; axis < 3; ++axis)
    distance = std::max({distance, block.low[axis] - region.low[axis], region.high[axis] - block.high[axis]});
  return distance;
}

}  // namespace

NearestSolid::NearestSolid(const std::vector<Solid>& solids) : solids_(solids), hull_(solids.at(0).block) {
  constexpr double cells_per_solid = 16;
  constexpr double most_cells = 2e6;
  constexpr double most_cells_in_line = 1e5;
  for (const Solid& solid : solids) hull_ = hull_.hull(solid.block);
  margin_ = hull_.size(z_axis);
  Cuboid bounds = hull_.grown(margin_);
  bounds.low[z_axis] = std::max(bounds.low[z_axis], 0.0);
  origin_ = bounds.low;

  const double wanted = std::min(most_cells, cells_per_solid * static_cast<double>(solids.size()));
  cell_um_ = std::max({std::cbrt(bounds.size(0) * bounds.size(1) * bounds.size(2) / wanted),
                       std::sqrt(bounds.size(0) * bounds.size(1) / wanted),
                       bounds.longest_side() / most_cells_in_line});
  steps_per_um_ = (1U << most_depth) / cell_um_;
  // A little to spare, so that rounding never leads past the last cell.
  for (size_t axis = 0; axis < 3; ++axis)
    cells_[axis] = static_cast<uint32_t>(bounds.size(axis) / cell_um_ + 1.001);
  nodes_.resize(size_t{cells_[0]} * cells_[1] * cells_[2]);

  Candidates all(solids.size());
  std::iota(all.begin(), all.end(), 0U);
  fill_roots({}, cells_, all);
}

NearestSolid::Candidates NearestSolid::candidates_in(const Cuboid& region, const Candidates& outer) const {
  // Longer lists are those of large regions, where few solids hide others.
  constexpr size_t most_to_compare = 64;
  double reach = region.high[z_axis];
  for (const uint32_t index : outer) reach = std::min(reach, furthest(solids_[index].block, region));
  Candidates kept;
  kept.reserve(std::min(outer.size(), most_to_compare));
  for (const uint32_t index : outer) {
    const Cuboid& block = solids_[index].block;
    const double gap = std::max(0.0, block.gap_to(region));
    if (gap > reach) continue;
    if (kept.size() < most_to_compare) {
      const auto hides_it = [&](uint32_t other) { return hides(solids_[other].block, block, region, gap); };
      if (std::ranges::any_of(kept, hides_it)) continue;
      std::erase_if(kept, [&](uint32_t other) {
        const Cuboid& earlier = solids_[other].block;
        return hides(block, earlier, region, std::max(0.0, earlier.gap_to(region)));
      });
    }
    kept.push_back(index);
  }
  return kept;
}

void NearestSolid::fill_roots(const Cell& first, const Cell& end, const Candidates& outer) {
  Cuboid region;
  size_t longest = 0;
  for (size_t axis = 0; axis < 3; ++axis) {
    region.low[axis] = origin_[axis] + cell_um_ * first[axis];
    region.high[axis] = origin_[axis] + cell_um_ * end[axis];
    if (end[axis] - first[axis] > end[longest] - first[longest]) longest = axis;
  }
  const Candidates candidates = candidates_in(region, outer);
  if (end[longest] - first[longest] == 1) {
    const Node root = build_node(region, candidates, 0);
    nodes_[root_index(first)] = root;
    return;
  }
  Cell lower_end = end;
  Cell upper_first = first;
  lower_end[longest] = upper_first[longest] = (first[longest] + end[longest]) / 2;
  fill_roots(first, lower_end, candidates);
  fill_roots(upper_first, end, candidates);
}

NearestSolid::Node NearestSolid::build_node(const Cuboid& region, const Candidates& candidates,
                                            uint32_t depth) {
  constexpr size_t few = 8;
  // Where many solids meet, no smaller leaf has fewer.
  constexpr double smallest_leaf_um = 0.1;
  if (candidates.size() <= few || depth == most_depth || region.size(0) < 2 * smallest_leaf_um) {
    const Node leaf{static_cast<uint32_t>(candidates_.size()), static_cast<uint32_t>(candidates.size())};
    candidates_.insert(candidates_.end(), candidates.begin(), candidates.end());
    return leaf;
  }
  const Node parent{static_cast<uint32_t>(nodes_.size()), no_leaf};
  nodes_.resize(nodes_.size() + 8);
  const Point3 centre = region.centre();
  for (uint32_t octant = 0; octant < 8; ++octant) {
    Cuboid part = region;
    for (size_t axis = 0; axis < 3; ++axis)
      ((octant >> axis & 1U) != 0 ? part.low : part.high)[axis] = centre[axis];
    const Node child = build_node(part, candidates_in(part, candidates), depth + 1);
    nodes_[parent.first + octant] = child;
  }
  return parent;
}

}  // namespace cairo
