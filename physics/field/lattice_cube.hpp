#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "physics/field/dielectric_stack.hpp"
#include "physics/field/solid.hpp"

namespace cairo {

/// The steps of a lattice from a cube's centre to its faces.
inline constexpr int lattice_half = 8;

/// Chances for the nodes on a cube's surface, which are the same on both sides of x = 0 and of y = 0.
class LatticeExits {
 public:
  struct Node {
    int8_t x = 0;  ///< These two are not below zero.
    int8_t y = 0;
    int8_t z = 0;
  };

  LatticeExits() = default;
  /// The weights may have any sum. Those that are not above zero are left out.
  LatticeExits(const std::vector<Node>& nodes, const std::vector<double>& weights);

  /// The sum of the weights.
  double mass() const { return mass_; }

  /// A node, in steps from the centre, from the low 42 of some random bits.
  Point3 draw(uint64_t bits) const {
    const Entry& entry = entries_[(bits & 0xFFFFFFU) * entries_.size() >> 24U];
    const Node& node = entry.nodes[static_cast<uint16_t>(bits >> 24U) < entry.threshold ? 0 : 1];
    const auto sign = [bits](unsigned shift) { return static_cast<int>(bits >> shift & 2U) - 1; };
    return {static_cast<double>(node.x * sign(39)), static_cast<double>(node.y * sign(40)),
            static_cast<double>(node.z)};
  }

 private:
  struct Entry {
    uint16_t threshold = 0;
    std::array<Node, 2> nodes;
  };
  std::vector<Entry> entries_;
  double mass_ = 0;
};

/// A cube that may hold any flat layers, solved by finite volumes.
struct LatticeCube {
  /// `step` is that of the lattice, in micrometres.
  LatticeCube(const DielectricStack& stack, double centre_z, double step);

  /// The potential at the centre is the mean of that at these.
  LatticeExits walk;
  /// The potential one step east of the centre, less that one step west, is the mass of these times the mean
  /// difference between an exit in the east and one in the west.
  LatticeExits sideways;
  /// Likewise for one step up and one down, with an exit from each.
  LatticeExits upwards;
  LatticeExits downwards;
  double permittivity_upwards = 1;  ///< Of those two steps in series.
};

}  // namespace cairo
