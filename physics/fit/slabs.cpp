#include "physics/fit/slabs.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

namespace cairo {
namespace {

/// Sweeps upwards over the boxes of one conductor.
class Merger {
 public:
  /// `group` is in order of its lower edges.
  void merge(std::span<const Slab> group, std::vector<Slab>& result) {
    active_.clear();
    open_.clear();
    for (size_t next = 0; next < group.size() || !active_.empty();) {
      Length y = next < group.size() ? group[next].box.y.low : active_[0].y.high;
      for (const Box& box : active_) y = min(y, box.y.high);
      std::erase_if(active_, [&](const Box& box) { return box.y.high == y; });
      const auto known = std::ssize(active_);
      for (; next < group.size() && group[next].box.y.low == y; ++next) active_.push_back(group[next].box);
      spare_.clear();
      std::ranges::merge(active_.begin(), active_.begin() + known, active_.begin() + known, active_.end(),
                         std::back_inserter(spare_), {}, left_of, left_of);
      active_.swap(spare_);
      start_strip(y, group[0], result);
    }
  }

 private:
  static Length left_of(const Box& box) { return box.x.low; }

  /// A box goes on upwards for as long as the conductor keeps its range.
  void start_strip(Length y, const Slab& like, std::vector<Slab>& result) {
    spare_.clear();
    for (const Box& box : active_) {
      if (spare_.empty() || box.x.low > spare_.back().x.high) spare_.push_back({box.x, {y, y}});
      spare_.back().x.high = max(spare_.back().x.high, box.x.high);
    }
    auto fresh = spare_.begin();
    for (const Box& box : open_) {
      while (fresh != spare_.end() && fresh->x.low < box.x.low) ++fresh;
      if (fresh != spare_.end() && fresh->x == box.x) {
        fresh->y = box.y;
      } else {
        result.push_back({{box.x, {box.y.low, y}}, like.conductor, like.device});
      }
    }
    open_.swap(spare_);
  }

  std::vector<Box> active_;  ///< The boxes that the sweep is in, from the left.
  std::vector<Box> open_;    ///< Those of the result that have no upper edge yet.
  std::vector<Box> spare_;
};

}  // namespace

Slabs merged(Slabs slabs, const SheetStack& stack) {
  Merger merger;
  for (size_t index = 0; index < slabs.size(); ++index) {
    std::vector<Slab>& sheet = slabs[index];
    const Length growth =
        stack.sheets[index].kind == Sheet::Kind::cut ? stack.sheets[index].space / 2 + 1 : 0;
    std::erase_if(sheet, [](const Slab& slab) { return !slab.box.has_area(); });
    for (Slab& slab : sheet) slab.box = slab.box.grown(growth);
    std::ranges::sort(sheet, {}, [](const Slab& slab) {
      return std::tuple(slab.conductor, slab.device, slab.box.y.low, slab.box.x.low);
    });
    std::vector<Slab> result;
    result.reserve(sheet.size());
    for (auto first = sheet.begin(); first != sheet.end();) {
      const auto end = std::find_if(first, sheet.end(), [&](const Slab& slab) {
        return slab.conductor != first->conductor || slab.device != first->device;
      });
      merger.merge({first, end}, result);
      first = end;
    }
    for (Slab& slab : result) slab.box = slab.box.grown(-growth);
    std::erase_if(result, [](const Slab& slab) { return !slab.box.has_area(); });
    sheet = std::move(result);
  }
  return slabs;
}

}  // namespace cairo
