#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace cairo {

/// SplitMix64 (Steele, Lea and Flood 2014). The standard distributions differ between libraries, and a
/// seeded search must give the same layout everywhere.
class SeededRandom {
 public:
  explicit SeededRandom(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t bits = state_ += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }
  /// From 0 up to, but not including, `count`, which must be below 2^32.
  size_t below(size_t count) { return static_cast<size_t>((next() >> 32U) * count >> 32U); }
  double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

  template <class Items>
  void shuffle(Items& items) {
    for (size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  uint64_t state_;
};

}  // namespace cairo
