#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "physics/field/solid.hpp"

namespace cairo {

/// Finds the largest empty cube round a point. It is a grid of octrees, whose leaves list the few solids that
/// can be nearest to a point in them (Zhang and Yu 2013).
class NearestSolid {
 public:
  /// `solids` must outlive it, and hold at least one.
  explicit NearestSolid(const std::vector<Solid>& solids);

  struct Found {
    double distance = 0;  ///< Half the cube's side. Away from all solids it may be too small.
    const Solid* solid = &ground_plane;
  };

  Found find(const Point3& point) const { return find(point, leaf_at(point)); }

  /// The same in two steps. A leaf is a run of candidates, or none outside the grid.
  struct Leaf {
    uint32_t first = 0;
    uint32_t count = 0;
  };

  Leaf leaf_at(const Point3& point) const {
    if (hull_.distance_to(point) >= margin_) return {0, no_leaf};
    // Only rounding can put the point below the origin.
    std::array<uint32_t, 3> at{};
    for (size_t axis = 0; axis < 3; ++axis)
      at[axis] = static_cast<uint32_t>(std::abs(point[axis] - origin_[axis]) * steps_per_um_);
    Node node = nodes_[root_index({at[0] >> most_depth, at[1] >> most_depth, at[2] >> most_depth})];
    for (uint32_t bit = most_depth - 1; node.count == no_leaf; --bit)
      node =
          nodes_[node.first + ((at[0] >> bit & 1U) | (at[1] >> bit & 1U) << 1U | (at[2] >> bit & 1U) << 2U)];
    return node;
  }

  Found find(const Point3& point, const Leaf& leaf) const {
    Found found{point[z_axis]};
    if (leaf.count == no_leaf) return {std::min(found.distance, hull_.distance_to(point))};
    for (uint32_t i = leaf.first; i < leaf.first + leaf.count; ++i) {
      const Solid& solid = solids_[candidates_[i]];
      const double distance = solid.block.distance_to(point);
      found.solid = distance < found.distance ? &solid : found.solid;
      found.distance = std::min(distance, found.distance);
    }
    return found;
  }

 private:
  using Cell = std::array<uint32_t, 3>;
  using Candidates = std::vector<uint32_t>;
  /// One that is no leaf starts a run of eight nodes.
  using Node = Leaf;
  static constexpr uint32_t no_leaf = UINT32_MAX;
  static constexpr uint32_t most_depth = 10;

  size_t root_index(const Cell& cell) const {
    return (size_t{cell[2]} * cells_[1] + cell[1]) * cells_[0] + cell[0];
  }
  Candidates candidates_in(const Cuboid& region, const Candidates& outer) const;
  void fill_roots(const Cell& first, const Cell& end, const Candidates& outer);
  Node build_node(const Cuboid& region, const Candidates& candidates, uint32_t depth);

  const std::vector<Solid>& solids_;
  Cuboid hull_;
  double margin_ = 0;  ///< How far the grid reaches past the hull.
  Point3 origin_{};
  double cell_um_ = 0;
  double steps_per_um_ = 0;  ///< A step is the side of the smallest leaf.
  Cell cells_{};
  std::vector<Node> nodes_;  ///< The grid's come first.
  Candidates candidates_;
};

}  // namespace cairo
