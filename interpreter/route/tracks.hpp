#pragma once

#include <algorithm>

#include "interpreter/route/net_groups.hpp"

namespace cairo {

/// The lines that wires may follow. They come from terminals and the edges of blocks, so their number
/// follows the number of devices and not their area. The first and last on each axis are the boundary.
class Tracks {
 public:
  Tracks(const RoutingProblem& problem, const std::vector<NetGroup>& groups, const Technology& tech);

  const std::vector<Length>& operator[](Axis axis) const { return axis == Axis::x ? xs_ : ys_; }
  int count(Axis axis) const { return static_cast<int>((*this)[axis].size()); }
  Length at(Axis axis, int index) const { return (*this)[axis][static_cast<size_t>(index)]; }
  Box boundary() const { return {{xs_.front(), xs_.back()}, {ys_.front(), ys_.back()}}; }

  /// Indices from `first` up to but not including `end`.
  struct Range {
    int first;
    int end;
  };
  Range strictly_inside(Axis axis, const Interval& range) const { return inside(axis, range.grown(-1)); }
  Range inside(Axis axis, const Interval& range) const {
    const std::vector<Length>& lines = (*this)[axis];
    return {static_cast<int>(std::ranges::lower_bound(lines, range.low) - lines.begin()),
            static_cast<int>(std::ranges::upper_bound(lines, range.high) - lines.begin())};
  }

 private:
  std::vector<Length> xs_;
  std::vector<Length> ys_;
};

/// Where a wire of this width may have its centre line so that it adds no notch beside the metal in `across`.
inline Interval aligned_with(const Interval& across, Length width, Length grid) {
  return across.grown(-width / 2).hull(Interval::around(across.centre(), grid));
}

}  // namespace cairo
