#pragma once

#include <algorithm>
#include <vector>

#include "core/geometry/box.hpp"

namespace cairo {

/// Finds the boxes near a place. It is a uniform grid, built in two passes with no allocation per box,
/// because a parasitics run builds several and queries each only a few times per box.
class BoxIndex {
 public:
  BoxIndex() = default;
  explicit BoxIndex(std::vector<Box> boxes);

  const std::vector<Box>& boxes() const { return boxes_; }
  const Box& operator[](size_t index) const { return boxes_[index]; }
  size_t size() const { return boxes_.size(); }

  /// Calls `visit(index)` once for every box that touches `window`, in a repeatable order.
  template <class Visit>
  void touching(const Box& window, Visit&& visit) const {
    if (!bounds_.touches(window)) return;
    const Bins range = bins_of(window);
    for (int64_t row = range.first_row; row <= range.last_row; ++row) {
      for (int64_t column = range.first_column; column <= range.last_column; ++column) {
        const auto bin = static_cast<size_t>(row * columns_ + column);
        // A box that spans several bins is reported from the first one that the window reaches.
        const uint32_t repeats = (row > range.first_row ? continues_row : 0U) |
                                 (column > range.first_column ? continues_column : 0U);
        for (uint32_t k = starts_[bin]; k < starts_[bin + 1]; ++k) {
          const uint32_t entry = entries_[k];
          if ((entry & repeats) == 0 && boxes_[entry >> 2U].touches(window)) visit(size_t{entry >> 2U});
        }
      }
    }
  }

  /// Calls `visit(i, j)`, with i < j, for every two boxes within `distance` along both axes.
  template <class Visit>
  void pairs_within(Length distance, Visit&& visit) const {
    for (size_t i = 0; i < boxes_.size(); ++i) {
      touching(boxes_[i].grown(distance), [&](size_t j) {
        if (i < j) visit(i, j);
      });
    }
  }

  std::vector<Box> boxes_touching(const Box& window) const;
  /// The part inside `window` of each box that overlaps it.
  std::vector<Box> parts_in(const Box& window) const;
  bool overlaps(const Box& window) const;
  /// Whether the boxes together cover all of `window`, which must have area.
  bool covers(const Box& window) const;
  /// Disjoint boxes that make up what is left of `window`.
  std::vector<Box> uncovered(const Box& window) const;

 private:
  static constexpr uint32_t continues_row = 1;
  static constexpr uint32_t continues_column = 2;

  struct Bins {
    int64_t first_column, last_column, first_row, last_row;
  };

  Bins bins_of(const Box& box) const {
    const auto bin = [this](Length at, const Interval& range) {
      return (range.nearest(at) - range.low).nm() >> shift_;
    };
    return {bin(box.x.low, bounds_.x), bin(box.x.high, bounds_.x), bin(box.y.low, bounds_.y),
            bin(box.y.high, bounds_.y)};
  }

  std::vector<Box> boxes_;
  Box bounds_ = Box::none();
  int shift_ = 0;
  int64_t columns_ = 0;
  std::vector<uint32_t> starts_;
  std::vector<uint32_t> entries_;
};

/// An index of the `box` of every item.
template <class Items>
BoxIndex index_of(const Items& items) {
  std::vector<Box> boxes;
  boxes.reserve(items.size());
  for (const auto& item : items) boxes.push_back(item.box);
  return BoxIndex(std::move(boxes));
}

/// Cuts `hole` out of a set of disjoint boxes. Returns the area removed.
Area subtract(std::vector<Box>& pieces, const Box& hole);

}  // namespace cairo
