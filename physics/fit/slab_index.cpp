#include "physics/fit/slab_index.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>

namespace cairo {
namespace {

constexpr int32_t always = std::numeric_limits<int32_t>::min();

/// A layout's coordinates are far inside this range.
int32_t key_of(Length at) { return static_cast<int32_t>(at.nm()); }

}  // namespace

SlabIndex::SlabIndex(const std::vector<Slab>& slabs) {
  if (slabs.empty()) return;
  for (const Slab& slab : slabs) bounds_ = bounds_.hull(slab.box);
  constexpr int smallest_shift = 11;
  const auto bins_along = [this](Axis axis) {
    return static_cast<size_t>(bin_of(bounds_[axis].high, axis)) + 1;
  };
  for (shift_ = smallest_shift; bins_along(Axis::x) * bins_along(Axis::y) > 2 * slabs.size();) ++shift_;
  columns_ = bins_along(Axis::x);

  const auto each_entry = [&](auto&& visit) {
    for (const Slab& slab : slabs) {
      const Box& box = slab.box;
      const int32_t first_column = bin_of(box.x.low, Axis::x);
      const int32_t first_row = bin_of(box.y.low, Axis::y);
      for (int32_t row = first_row; row <= bin_of(box.y.high, Axis::y); ++row) {
        for (int32_t column = first_column; column <= bin_of(box.x.high, Axis::x); ++column) {
          visit(static_cast<size_t>(row) * columns_ + static_cast<size_t>(column),
                Entry{Keys{key_of(box.x.low), key_of(box.y.low), -key_of(box.x.high), -key_of(box.y.high)},
                      {column > first_column ? column : always, row > first_row ? row : always},
                      &slab});
        }
      }
    }
  };
  starts_.assign(columns_ * bins_along(Axis::y) + 1, 0);
  each_entry([this](size_t bin, const Entry&) { ++starts_[bin]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  each_entry([this](size_t bin, const Entry& entry) { entries_[--starts_[bin]] = entry; });
}

std::span<const Slab* const> SlabIndex::overlapping(const Box& window,
                                                    std::vector<const Slab*>& found) const {
  if (!bounds_.overlaps(window)) return {};
  const int32_t first_column = bin_of(window.x.low, Axis::x);
  const int32_t first_row = bin_of(window.y.low, Axis::y);
  const auto columns = static_cast<size_t>(bin_of(window.x.high, Axis::x) - first_column) + 1;
  // A slab that spans several bins counts in the first one that the window reaches.
  const Keys box_limits{key_of(window.x.high), key_of(window.y.high), -key_of(window.x.low),
                        -key_of(window.y.low)};
  const Keys bin_limits{first_column + 1, first_row + 1, 1, 1};
  size_t count = 0;
  for (int32_t row = first_row; row <= bin_of(window.y.high, Axis::y); ++row) {
    const size_t bin = static_cast<size_t>(row) * columns_ + static_cast<size_t>(first_column);
    const std::span run(entries_.data() + starts_[bin], entries_.data() + starts_[bin + columns]);
    if (found.size() < count + run.size()) found.resize(2 * (count + run.size()));
    const Slab** next = found.data() + count;
    for (const Entry& entry : run) {
      const Keys passed = (entry.box < box_limits) & (Keys{entry.bin[0], entry.bin[1], 0, 0} < bin_limits);
      const auto halves = std::bit_cast<std::array<int64_t, 2>>(passed);
      *next = entry.slab;
      next += (halves[0] & halves[1]) == -1 ? 1 : 0;
    }
    count = static_cast<size_t>(next - found.data());
  }
  return {found.data(), count};
}

IndexedSlabs::IndexedSlabs(const Slabs& slabs) {
  for (const std::vector<Slab>& sheet : slabs) {
    sheets.emplace_back(sheet);
    for (const Slab& slab : sheet) conductors = std::max(conductors, static_cast<size_t>(slab.conductor + 1));
  }
}

}  // namespace cairo
