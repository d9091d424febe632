// Each solid is cut into short pieces, and each piece gets a shell whose six faces move out as far as its
// own neighbours allow. The surface is the outside of the shells' union. The further it keeps from all
// solids, the fewer walks a solution needs.
#include "physics/field/gaussian_surface.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace cairo {
namespace {

/// Solids nearer than this touch.
constexpr double least_gap_um = 5e-4;

struct Shell {
  Cuboid block;
  double least_offset = 0;
  size_t solid = 0;
};

std::vector<Cuboid> pieces_of(const Cuboid& block, double length) {
  constexpr double most_in_line = 100;
  const auto count = [&](size_t axis) {
    return static_cast<int>(std::min(most_in_line, std::ceil(block.size(axis) / length)));
  };
  const int columns = count(0);
  const int rows = count(1);
  const auto at = [&](size_t axis, int step, int steps) {
    return std::lerp(block.low[axis], block.high[axis], static_cast<double>(step) / steps);
  };
  std::vector<Cuboid> pieces;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      pieces.push_back({{at(0, column, columns), at(1, row, rows), block.low[z_axis]},
                        {at(0, column + 1, columns), at(1, row + 1, rows), block.high[z_axis]}});
    }
  }
  return pieces;
}

class SurfaceBuilder {
 public:
  explicit SurfaceBuilder(const FieldSpace& space) : space_(space) {}

  GaussianSurface build(const std::vector<size_t>& members) && {
    Cuboid hull = space_.solids()[members[0]].block;
    for (const size_t member : members) hull = hull.hull(space_.solids()[member].block);
    for (const size_t member : members) {
      // With nothing near, the field spreads about as far as the solid is high, or its conductor long.
      const Cuboid& block = space_.solids()[member].block;
      const double reach = std::min(hull.longest_side(), std::max(1.0, block.high[z_axis]));
      for (const Cuboid& piece : pieces_of(block, reach)) add_shell(piece, member, reach);
    }
    std::vector<Box> plans;
    plans.reserve(shells_.size());
    for (const Shell& shell : shells_) plans.push_back(shell.block.plan());
    const BoxIndex index(std::move(plans));
    for (size_t i = 0; i < shells_.size(); ++i) add_open_faces(i, index);
    return std::move(surface_);
  }

 private:
  void add_shell(const Cuboid& piece, size_t member, double reach) {
    const Solid& own = space_.solids()[member];
    // By axis, and then low before high.
    std::array<double, 6> offsets{};
    offsets.fill(reach);
    const auto keep_off = [&](size_t face, double gap) {
      if (gap < least_gap_um) {
        surface_.is_shorted = true;
      } else {
        offsets[face] = std::min(offsets[face], gap / 2);
      }
    };
    if (own.couples_to(ground_plane)) keep_off(2 * z_axis, piece.low[z_axis]);
    space_.plans().touching(piece.grown(2 * reach).plan(), [&](size_t index) {
      const Solid& other = space_.solids()[index];
      if (!own.couples_to(other)) return;
      const double gap = piece.gap_to(other.block);
      size_t axis = 0;
      while (piece.gap_to(other.block, axis) < gap) ++axis;
      keep_off(2 * axis + (other.block.low[axis] > piece.low[axis] ? 1 : 0), gap);
    });

    // A shell that is narrow one way and far out another has long flanks, which carry little flux.
    constexpr double most_offset_ratio = 2;
    Shell shell{piece, std::ranges::min(offsets), member};
    for (size_t axis = 0; axis < 3; ++axis) {
      shell.block.low[axis] -= std::min(offsets[2 * axis], most_offset_ratio * shell.least_offset);
      shell.block.high[axis] += std::min(offsets[2 * axis + 1], most_offset_ratio * shell.least_offset);
    }
    shell.block.low[z_axis] = std::max(0.0, shell.block.low[z_axis]);
    shells_.push_back(shell);
  }

  void add_open_faces(size_t index, const BoxIndex& plans) {
    const Shell& shell = shells_[index];
    std::vector<size_t> near;
    plans.touching(plans[index], [&](size_t other) {
      if (other != index && shells_[other].block.gap_to(shell.block) <= 0) near.push_back(other);
    });
    for (size_t face = 0; face < 6; ++face) {
      const size_t axis = face / 2;
      const bool is_high = face % 2 == 1;
      const auto level_of = [&](const Cuboid& block) { return (is_high ? block.high : block.low)[axis]; };
      const double level = level_of(shell.block);
      if (axis == z_axis && level <= 0) continue;
      std::vector<Cuboid> open{shell.block};
      open[0].low[axis] = open[0].high[axis] = level;
      for (size_t i = 0; i < near.size() && !open.empty(); ++i) {
        const Cuboid& other = shells_[near[i]].block;
        // Of two faces that coincide, the earlier one counts.
        const bool covers = other.low[axis] <= level && level <= other.high[axis] &&
                            (level_of(other) != level || near[i] < index);
        if (covers) cut_out(open, other, axis);
      }
      for (const Cuboid& block : open)
        surface_.patches.push_back({block, axis, is_high, shell.least_offset, shell.solid});
    }
  }

  /// Takes `hole` out of rectangles that are flat along `normal`.
  static void cut_out(std::vector<Cuboid>& rectangles, const Cuboid& hole, size_t normal) {
    const std::array<size_t, 2> axes{(normal + 1) % 3, (normal + 2) % 3};
    for (size_t i = rectangles.size(); i-- > 0;) {
      Cuboid rest = rectangles[i];
      if (rest.gap_to(hole, axes[0]) >= 0 || rest.gap_to(hole, axes[1]) >= 0) continue;
      rectangles[i] = rectangles.back();
      rectangles.pop_back();
      for (const size_t axis : axes) {
        if (rest.low[axis] < hole.low[axis]) {
          rectangles.emplace_back(rest).high[axis] = hole.low[axis];
          rest.low[axis] = hole.low[axis];
        }
        if (rest.high[axis] > hole.high[axis]) {
          rectangles.emplace_back(rest).low[axis] = hole.high[axis];
          rest.high[axis] = hole.high[axis];
        }
      }
    }
  }

  const FieldSpace& space_;
  std::vector<Shell> shells_;
  GaussianSurface surface_;
};

}  // namespace

GaussianSurface surface_round(const std::vector<size_t>& members, const FieldSpace& space) {
  return SurfaceBuilder(space).build(members);
}

}  // namespace cairo
