#include "interpreter/floorplan/spacing.hpp"

#include <algorithm>
#include <utility>

namespace cairo {
namespace {

class SpacingFinder {
 public:
  SpacingFinder(const Module& module, const ByInstance<Abutment>& abutments, const Technology& tech)
      : module_(module), abutments_(abutments), tech_(tech), result_(module.nodes.size()) {}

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
    line_up(node.axis, own);
    const NodeSpacing& first = result_[own.children[0]];
    if (std::ranges::all_of(own.children,
                            [&](NodeId child) { return result_[child].shares_well_with(first); })) {
      own.well = first.well;
      own.well_layers = first.well_layers;
    }
    if (node.ring != no_net || node.tub) add_wall(node, own);
    return true;
  }

  void describe_device(InstanceId index, NodeSpacing& own) const {
    const Device& device = module_.devices[index];
    const Abutment& abutment = abutments_[index];
    for (const Side side : all_sides) own.faces[device.orientation(side)] = abutment.faces[side];
    own.least_size = device.orientation.swaps_axes() ? Point{abutment.least_size.y, abutment.least_size.x}
                                                     : abutment.least_size;
    if (!device.generator || device.generator->outline().well == no_net) return;
    own.well = device.nets[device.generator->outline().well];
    own.well_layers = device.generator->outline().well_layers;
    // The shared well is drawn over the device's whole box.
    const Face well(own.well_layers);
    for (Face& face : own.faces.values) face.merge(well);
  }

  static Face pushed_back(const Face& face, Length depth) {
    Face result;
    result.merge(face, depth);
    return result;
  }

  /// A thin child may leave the ones before it within reach of the one after, so all of them count.
  void line_up(Axis axis, NodeSpacing& own) const {
    const Side front = high_side(axis);
    Face same_well;  // The run of children that share the last one's well.
    Face before_it;
    const NodeSpacing* last = nullptr;
    for (const NodeId id : own.children) {
      const NodeSpacing& child = result_[id];
      const Face& facing = child.faces[opposite(front)];
      Length gap;
      if (last != nullptr && last->shares_well_with(child)) {
        gap = gap_between(tech_, same_well, facing, child.well_layers);
      } else {
        before_it.merge(std::exchange(same_well, {}));
      }
      if (last != nullptr) gap = max(gap, gap_between(tech_, before_it, facing));
      own.gaps.push_back(gap);

      own.faces[opposite(front)].merge(facing, own.least_size[axis] + gap);
      for (const Side side : {low_side(other(axis)), high_side(other(axis))})
        own.faces[side].merge(child.faces[side]);
      own.least_size[axis] += gap + child.least_size[axis];
      own.least_size[other(axis)] = max(own.least_size[other(axis)], child.least_size[other(axis)]);
      before_it = pushed_back(before_it, gap + child.least_size[axis]);
      same_well = pushed_back(same_well, gap + child.least_size[axis]);
      same_well.merge(child.faces[front]);
      last = &child;
    }
    own.faces[front] = before_it;
    own.faces[front].merge(same_well);
  }

  void add_wall(const Node& node, NodeSpacing& own) const {
    Face content;
    for (const Face& face : own.faces.values) content.merge(face);
    if (node.tub) {
      own.tub.emplace(tech_, node.tub->supply != no_net, node.tub->is_thick, content,
                      min(own.least_size.x, own.least_size.y));
    } else {
      const bool shares_well = own.well == node.ring && own.well_layers == layer_bit(tech_.well);
      own.ring.emplace(tech_, !module_.wells.use(node.ring).is_p_bulk, module_.intent(node.ring).amps,
                       content, shares_well);
    }
    own.well = no_net;
    for (Face& face : own.faces.values) {
      face = pushed_back(face, own.wall());
      face.merge(own.tub ? own.tub->face() : own.ring->face());
    }
  }

  const Module& module_;
  const ByInstance<Abutment>& abutments_;
  const Technology& tech_;
  std::vector<NodeSpacing> result_;
};

}  // namespace

std::vector<NodeSpacing> find_spacing(const Module& module, const ByInstance<Abutment>& abutments,
                                      const Technology& tech) {
  return SpacingFinder(module, abutments, tech).find();
}

}  // namespace cairo
