#include "core/geometry/box_index.hpp"

#include <numeric>

namespace cairo {

BoxIndex::BoxIndex(std::vector<Box> boxes) : boxes_(std::move(boxes)) {
  if (boxes_.empty()) return;
  for (const Box& box : boxes_) bounds_ = bounds_.hull(box);
  const auto bins_along = [this](Length size) { return (size.nm() >> shift_) + 1; };
  constexpr int smallest_bin_shift = 9;
  shift_ = smallest_bin_shift;
  while (bins_along(bounds_.width()) * bins_along(bounds_.height()) > 2 * static_cast<int64_t>(boxes_.size()))
    ++shift_;
  columns_ = bins_along(bounds_.width());

  const auto each_entry = [this](auto&& visit) {
    for (size_t i = boxes_.size(); i-- > 0;) {
      const Bins range = bins_of(boxes_[i]);
      for (int64_t row = range.first_row; row <= range.last_row; ++row) {
        for (int64_t column = range.first_column; column <= range.last_column; ++column) {
          visit(static_cast<size_t>(row * columns_ + column),
                static_cast<uint32_t>(i << 2U) | (row > range.first_row ? continues_row : 0U) |
                    (column > range.first_column ? continues_column : 0U));
        }
      }
    }
  };
  starts_.assign(static_cast<size_t>(columns_ * bins_along(bounds_.height())) + 1, 0);
  each_entry([this](size_t bin, uint32_t) { ++starts_[bin]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  each_entry([this](size_t bin, uint32_t entry) { entries_[--starts_[bin]] = entry; });
}

std::vector<Box> BoxIndex::boxes_touching(const Box& window) const {
  std::vector<Box> found;
  touching(window, [&](size_t i) { found.push_back(boxes_[i]); });
  return found;
}

std::vector<Box> BoxIndex::parts_in(const Box& window) const {
  std::vector<Box> parts;
  touching(window, [&](size_t i) {
    if (boxes_[i].overlaps(window)) parts.push_back(boxes_[i].common(window));
  });
  return parts;
}

bool BoxIndex::overlaps(const Box& window) const {
  bool found = false;
  touching(window, [&](size_t i) { found = found || boxes_[i].overlaps(window); });
  return found;
}

bool BoxIndex::covers(const Box& window) const {
  bool inside_one = false;
  touching(window, [&](size_t i) { inside_one = inside_one || boxes_[i].contains(window); });
  return inside_one || uncovered(window).empty();
}

std::vector<Box> BoxIndex::uncovered(const Box& window) const {
  std::vector<Box> pieces{window};
  touching(window, [&](size_t i) { subtract(pieces, boxes_[i]); });
  return pieces;
}

Area subtract(std::vector<Box>& pieces, const Box& hole) {
  Area removed = 0;
  for (size_t i = pieces.size(); i-- > 0;) {
    if (!pieces[i].overlaps(hole)) continue;
    const Box piece = pieces[i];
    const Box cut = piece.common(hole);
    removed += cut.area();
    pieces[i] = pieces.back();
    pieces.pop_back();
    for (const Box& rest : {Box{{piece.x.low, cut.x.low}, piece.y}, Box{{cut.x.high, piece.x.high}, piece.y},
                            Box{cut.x, {piece.y.low, cut.y.low}}, Box{cut.x, {cut.y.high, piece.y.high}}}) {
      if (rest.has_area()) pieces.push_back(rest);
    }
  }
  return removed;
}

}  // namespace cairo
