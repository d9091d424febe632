#pragma once

#include <algorithm>
#include <vector>

#include "core/geometry/box.hpp"

namespace cairo {

/// The parts of a line that nothing has claimed yet, in order.
class OpenSpans {
 public:
  void reset(const Interval& whole) {
    spans_.clear();
    spans_.push_back(whole);
    length_ = whole.size();
  }
  Length length() const { return length_; }
  /// From the first open part to the last. There must be one.
  Interval hull() const { return spans_.front().hull(spans_.back()); }

  /// Returns how much of `range` was still open.
  Length claim(const Interval& range) {
    Length claimed;
    auto span =
        std::ranges::partition_point(spans_, [&](const Interval& open) { return open.high <= range.low; });
    while (span != spans_.end() && span->low < range.high) {
      const Interval open = *span;
      claimed += open.common(range).size();
      if (open.low < range.low) {
        span->high = range.low;
        ++span;
        if (range.high < open.high) span = spans_.insert(span, {range.high, open.high});
      } else if (range.high < open.high) {
        span->low = range.high;
      } else {
        span = spans_.erase(span);
      }
    }
    length_ -= claimed;
    return claimed;
  }

 private:
  std::vector<Interval> spans_;
  Length length_;
};

}  // namespace cairo
