#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "physics/fit/slabs.hpp"

namespace cairo {

/// Finds the slabs of one sheet near a place. Unlike a `BoxIndex`, it is made for wide windows that hold
/// many: a search reads whole rows of bins in one run, and takes no branch for each slab.
class SlabIndex {
 public:
  /// The slabs must outlive it.
  explicit SlabIndex(const std::vector<Slab>& slabs);

  /// Those that overlap the window, in a repeatable order. The result lasts until `found` is used again.
  std::span<const Slab* const> overlapping(const Box& window, std::vector<const Slab*>& found) const;

 private:
  using Keys = int32_t __attribute__((vector_size(4 * sizeof(int32_t))));
  /// A slab in one bin. The numbers are its left, bottom, and minus its right and top, and then the bin's
  /// column and row if the slab began in an earlier one. Each is then tested against a window in the same
  /// way.
  struct alignas(32) Entry {
    Keys box;
    std::array<int32_t, 2> bin;
    const Slab* slab;
  };

  int32_t bin_of(Length at, Axis axis) const {
    return static_cast<int32_t>((bounds_[axis].nearest(at) - bounds_[axis].low).nm() >> shift_);
  }

  Box bounds_ = Box::none();
  int shift_ = 0;
  size_t columns_ = 0;
  std::vector<uint32_t> starts_;
  std::vector<Entry> entries_;
};

/// The indexes of all sheets.
struct IndexedSlabs {
  explicit IndexedSlabs(const Slabs& slabs);

  std::vector<SlabIndex> sheets;
  size_t conductors = 0;
};

}  // namespace cairo
