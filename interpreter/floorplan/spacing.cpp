#include "interpreter/floorplan/spacing.hpp"

#include <algorithm>
#include <utility>

namespace cairo {
namespace {

/// Beyond this depth no rule reaches a neighbour.
Length longest_rule(const Technology& tech, const std::vector<Footing>& footings) {
  Face everything{~LayerSet{0}};
  for (const Footing& footing : footings) everything.merge(footing.face);
  return gap_between(tech, everything, everything);
}

class SpacingFinder {
 public:
  SpacingFinder(const Module& module, const std::vector<Footing>& footings, const Technology& tech)
      : module_(module),
        footings_(footings),
        tech_(tech),
        reach_(longest_rule(tech, footings)),
        result_(module.nodes.size()) {}

  std::vector<NodeSpacing> find() {
    visit(module_.root);
    return std::move(result_);
  }

 private:
  /// Returns whether the node holds anything.
  bool visit(NodeId id) {
    const Node& node = module_.nodes[id];
    NodeSpacing& own = result_[id];
    if (node.device) {
      describe_device(*node.device, own);
      return true;
    }
    for (const NodeId child : node.children) {
      if (visit(child)) own.children.push_back(child);
    }
    if (own.children.empty()) return false;
    find_gaps(node.axis, own);
    gather_sides(node.axis, own);
    const NodeSpacing& first = result_[own.children[0]];
    if (std::ranges::all_of(own.children,
                            [&](NodeId child) { return result_[child].shares_well_with(first); })) {
      own.well = first.well;
      own.well_layers = first.well_layers;
    }
    if (node.ring != no_net) add_ring(node.ring, own);
    return true;
  }

  void describe_device(size_t index, NodeSpacing& own) const {
    const Device& device = module_.devices[index];
    const Footing& footing = footings_[index];
    for (const Side side : all_sides) own.sides[side] = {{footing.face}};
    own.least_size = device.orientation.swaps_axes() ? Point{footing.least_size.y, footing.least_size.x}
                                                     : footing.least_size;
    if (!device.generator || device.generator->outline().well == no_net) return;
    own.well = device.nets[static_cast<size_t>(device.generator->outline().well)];
    own.well_layers = device.generator->outline().well_layers;
  }

  /// A thin child may leave the one before it within reach of the one after.
  void find_gaps(Axis axis, NodeSpacing& own) const {
    own.gaps.assign(own.children.size(), 0);
    for (size_t after = 1; after < own.children.size(); ++after) {
      const NodeSpacing& next = result_[own.children[after]];
      Length between;
      bool one_well = true;
      for (size_t before = after; before-- > 0 && between < reach_;) {
        const NodeSpacing& earlier = result_[own.children[before]];
        one_well = one_well && earlier.shares_well_with(next);
        const Length needed = gap_between(tech_, earlier.sides[high_side(axis)], next.sides[low_side(axis)],
                                          one_well ? next.well_layers : 0);
        own.gaps[after] = max(own.gaps[after], tech_.even(needed - between));
        between += earlier.least_size[axis] + own.gaps[before];
      }
    }
  }

  void expose(Exposures& side, const Exposures& more, Length depth) const {
    for (const Exposure& exposure : more) {
      const Exposure deeper{exposure.face, exposure.depth + depth};
      const auto is_as_near = [&](const Exposure& known) {
        return known.face.layers == deeper.face.layers && known.face.halo == deeper.face.halo &&
               known.depth <= deeper.depth;
      };
      if (deeper.depth < reach_ && std::ranges::none_of(side, is_as_near)) side.push_back(deeper);
    }
  }

  void gather_sides(Axis axis, NodeSpacing& own) const {
    const Axis across = other(axis);
    std::vector<Length> starts;
    for (size_t i = 0; i < own.children.size(); ++i) {
      const NodeSpacing& child = result_[own.children[i]];
      starts.push_back(own.least_size[axis] + own.gaps[i]);
      own.least_size[axis] = starts.back() + child.least_size[axis];
      own.least_size[across] = max(own.least_size[across], child.least_size[across]);
    }
    for (size_t i = 0; i < own.children.size(); ++i) {
      const NodeSpacing& child = result_[own.children[i]];
      for (const Side side : {low_side(across), high_side(across)})
        expose(own.sides[side], child.sides[side], 0);
      expose(own.sides[low_side(axis)], child.sides[low_side(axis)], starts[i]);
      expose(own.sides[high_side(axis)], child.sides[high_side(axis)],
             own.least_size[axis] - starts[i] - child.least_size[axis]);
    }
  }

  void add_ring(NetId net, NodeSpacing& own) const {
    Face content;
    for (const Side side : all_sides) {
      for (const Exposure& exposure : own.sides[side]) content.merge(exposure.face);
    }
    const bool shares_well = own.well == net && own.well_layers == layer_bit(tech_.well);
    own.ring.emplace(tech_, net != module_.substrate, module_.intent(net).amps, content, shares_well);
    own.well = no_net;
    for (const Side side : all_sides) {
      const Exposures inside = std::exchange(own.sides[side], {{own.ring->face()}});
      expose(own.sides[side], inside, own.ring->margin());
    }
  }

  const Module& module_;
  const std::vector<Footing>& footings_;
  const Technology& tech_;
  Length reach_;
  std::vector<NodeSpacing> result_;
};

}  // namespace

Length gap_between(const Technology& tech, const Exposures& a, const Exposures& b, LayerSet shared) {
  Length gap;
  for (const Exposure& first : a) {
    for (const Exposure& second : b)
      gap = max(gap, gap_between(tech, first.face, second.face, shared) - first.depth - second.depth);
  }
  return tech.even(gap);
}

std::vector<NodeSpacing> find_spacing(const Module& module, const std::vector<Footing>& footings,
                                      const Technology& tech) {
  return SpacingFinder(module, footings, tech).find();
}

}  // namespace cairo
