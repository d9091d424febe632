#pragma once

#include "generators/guard_ring/guard_ring.hpp"
#include "generators/isolated_well/isolated_well.hpp"
#include "interpreter/evaluate/module.hpp"

namespace cairo {

/// What a block brings to its neighbours, whatever shape it takes.
struct Abutment {
  Faces faces;
  Point least_size;
};

/// What the rules demand of one node of a module.
struct NodeSpacing : Abutment {
  std::vector<NodeId> children;  ///< Without empty groups.
  std::vector<Length> gaps;      ///< Before each child.

  NetId well = no_net;  ///< Set if everything in it lies in one well.
  LayerSet well_layers = 0;
  std::optional<GuardRing> ring;
  std::optional<IsolatedWell> tub;

  /// From what it holds to its own box.
  Length wall() const { return ring ? ring->margin() : tub ? tub->margin() : 0; }

  bool shares_well_with(const NodeSpacing& other) const {
    return well != no_net && well == other.well && well_layers == other.well_layers;
  }
};

/// By node. `abutments` are those of the devices before they are turned.
std::vector<NodeSpacing> find_spacing(const Module& module, const ByInstance<Abutment>& abutments,
                                      const Technology& tech);

}  // namespace cairo
