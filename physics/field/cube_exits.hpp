#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "physics/field/alias_table.hpp"

namespace cairo {

/// Where on a face a random walk from the centre of a cube first meets its surface.
class CubeExits {
 public:
  /// The table never changes, so all solutions share one.
  static const CubeExits& shared();

  /// Two coordinates between -1 and 1, from the low 44 of some random bits.
  std::array<double, 2> draw(uint64_t bits) const {
    const auto first = static_cast<uint32_t>(bits) % cell_count;
    const AliasEntry& entry = entries_[first];
    const std::array<uint32_t, 2> choices{entry.alias, first};
    const uint32_t cell = choices[static_cast<size_t>(static_cast<uint16_t>(bits >> 10U) < entry.threshold)];
    const auto coordinate = [](uint32_t index, uint64_t more) {
      const double size = static_cast<double>(index << 8U | static_cast<uint32_t>(more & 255U)) + 0.5;
      return size * (static_cast<double>(static_cast<int>(more >> 7U & 2U)) - 1) / (256 * side);
    };
    return {coordinate(cell % side, bits >> 26U), coordinate(cell / side, bits >> 35U)};
  }

 private:
  CubeExits();

  /// The cells cover a quarter of a face.
  static constexpr uint32_t side = 32;
  static constexpr uint32_t cell_count = side * side;
  std::array<AliasEntry, cell_count> entries_;
};

}  // namespace cairo
