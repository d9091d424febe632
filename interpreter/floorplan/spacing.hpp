#pragma once

#include "generators/guard_ring/guard_ring.hpp"
#include "interpreter/evaluate/module.hpp"

namespace cairo {

/// Something that lies at least `depth` inside one side of a block.
struct Exposure {
  Face face;
  Length depth;
};
using Exposures = std::vector<Exposure>;

/// What the rules demand of one node of a module, whatever shapes its devices take.
struct NodeSpacing {
  std::vector<NodeId> children;  ///< Without empty groups.
  std::vector<Length> gaps;      ///< Before each child.
  PerSide<Exposures> sides;
  Point least_size;

  NetId well = no_net;  ///< Set if everything in it lies in one well.
  LayerSet well_layers = 0;
  std::optional<GuardRing> ring;

  bool shares_well_with(const NodeSpacing& other) const {
    return well != no_net && well == other.well && well_layers == other.well_layers;
  }
};

/// What a device brings to its neighbours, before it is turned.
struct Footing {
  Face face;
  Point least_size;
};

/// By node. `footings` is by device.
std::vector<NodeSpacing> find_spacing(const Module& module, const std::vector<Footing>& footings,
                                      const Technology& tech);

Length gap_between(const Technology& tech, const Exposures& a, const Exposures& b, LayerSet shared = 0);

}  // namespace cairo
