#pragma once

#include <array>

#include "core/layout/flatten.hpp"

namespace cairo::testing {

/// In micrometres, with the substrate at z = 0.
using Vector = std::array<double, 3>;

struct Block {
  Vector low;
  Vector high;

  double distance_to(const Vector& point) const;
  Block grown(double by) const;
};

struct Solid {
  Block block;
  NetId net = no_net;
  LayerId layer = no_layer;
  bool is_wiring = false;  ///< Otherwise it is a gate, diffusion, a resistor's body or a top plate.
  bool is_plate = false;
};

std::vector<Solid> solids_of(const FlatLayout& flat, const Technology& tech);

/// An octree that grows where it is asked. Each cell lists the solids that can be nearest to a point in it.
class NearestSolid {
 public:
  explicit NearestSolid(const std::vector<Solid>& solids);

  struct Found {
    double distance = 0;           ///< Far outside the layout, a lower bound.
    const Solid* solid = nullptr;  ///< Null for the substrate.
  };
  Found find(const Vector& point);

 private:
  struct Node {
    Block block;
    std::vector<const Solid*> candidates;
    std::array<size_t, 8> children{};
  };
  size_t add_child(size_t parent, size_t octant);

  Block bounds_;
  std::vector<Node> nodes_;
};

}  // namespace cairo::testing
