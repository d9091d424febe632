// The top-down pass over a slicing tree (Otten 1982). Gaps come from the design rules of the facing layers,
// and not from a fixed channel.
#include "interpreter/floorplan/placement.hpp"

namespace cairo {
namespace {

class Placer {
 public:
  Placer(const Floorplan& plan, const Technology& tech, const ByInstance<Box>& cells,
         const ByInstance<Point>& room)
      : module_(plan.module()),
        spacing_(plan.spacing()),
        tech_(tech),
        cells_(cells),
        room_(room),
        sizes_(module_.nodes.size()) {
    result_.boxes.resize(module_.nodes.size());
    result_.abutments.resize(module_.nodes.size());
    result_.transforms.resize(module_.devices.size());
  }

  Placement place() {
    measure(module_.root);
    put(module_.root, {});
    draw_wells(module_.root);
    return std::move(result_);
  }

 private:
  PerSide<Length> margins(NodeId id) const {
    const Node& node = module_.nodes[id];
    PerSide<Length> result = node.surround;
    for (const Side side : all_sides) {
      if (node.device) result[side] += room_[*node.device][axis_of(side)];
    }
    return result;
  }

  Length ring_margin(NodeId id) const { return spacing_[id].wall(); }
  Box turned_cell(InstanceId device) const {
    return Transform{module_.devices[device].orientation}(cells_[device]);
  }

  void measure(NodeId id) {
    const Node& node = module_.nodes[id];
    Point size;
    if (node.device) size = {turned_cell(*node.device).width(), turned_cell(*node.device).height()};
    for (size_t i = 0; i < spacing_[id].children.size(); ++i) {
      const NodeId child = spacing_[id].children[i];
      measure(child);
      size[node.axis] += spacing_[id].gaps[i] + sizes_[child][node.axis];
      size[other(node.axis)] = max(size[other(node.axis)], sizes_[child][other(node.axis)]);
    }
    const Box outer = Box{{0, size.x}, {0, size.y}}.grown(ring_margin(id)).grown(margins(id));
    sizes_[id] = {outer.width(), outer.height()};
  }

  /// `spare` is room along the node's own axis, which its gaps take.
  void put(NodeId id, Point corner, Length spare = 0) {
    const Node& node = module_.nodes[id];
    const size_t count = spacing_[id].children.size();
    const Length wider = round_down(spare / (std::max<size_t>(count, 2) - 1), 2 * tech_.grid);
    result_.abutments[id] = Box{{0, sizes_[id].x}, {0, sizes_[id].y}}.shifted(corner);
    PerSide<Length> inwards = margins(id);
    for (Length& margin : inwards.values) margin = -margin;
    result_.boxes[id] = result_.abutments[id].grown(inwards);
    const Box content = result_.boxes[id].grown(-ring_margin(id));
    if (node.device) {
      const Box cell = turned_cell(*node.device);
      result_.transforms[*node.device] = {module_.devices[*node.device].orientation,
                                          {content.x.low - cell.x.low, content.y.low - cell.y.low}};
    }
    const Axis across = other(node.axis);
    Length along = content[node.axis].low;
    for (size_t i = 0; i < spacing_[id].children.size(); ++i) {
      const NodeId child = spacing_[id].children[i];
      const Length slack = content[across].size() - sizes_[child][across];
      const Length shift = node.alignment == Alignment::centre ? slack / 2
                           : node.alignment == Alignment::high ? slack
                                                               : 0;
      const Node& inner = module_.nodes[child];
      const bool stretches = inner.stretches && !inner.device && inner.axis == across;
      // A lone child goes to the far end.
      along += spacing_[id].gaps[i] + (i > 0 || count == 1 ? wider : 0);
      if (stretches) sizes_[child][across] += slack;
      put(child, Point::along(node.axis, along, content[across].low + (stretches ? 0 : shift)),
          stretches ? slack : 0);
      along += sizes_[child][node.axis];
    }
  }

  /// One box for each run of neighbours in the same well. The slicing keeps everything else outside it.
  void draw_wells(NodeId id) {
    const std::vector<NodeId>& children = spacing_[id].children;
    for (size_t first = 0; first < children.size();) {
      const NodeSpacing& own = spacing_[children[first]];
      Box well = Box::none();
      size_t end = first;
      for (; end < children.size() && own.shares_well_with(spacing_[children[end]]); ++end)
        well = well.hull(devices_box(children[end]));
      if (end == first) draw_wells(children[end++]);
      for (const LayerId layer : tech_.layers.ids()) {
        if (well.has_area() && (own.well_layers & layer_bit(layer)) != 0)
          result_.wells.push_back({layer, well, layer == tech_.well ? own.well : no_net});
      }
      first = end;
    }
  }

  Box devices_box(NodeId id) const {
    Box box = module_.nodes[id].device ? result_.boxes[id] : Box::none();
    for (const NodeId child : spacing_[id].children) box = box.hull(devices_box(child));
    return box;
  }

  const Module& module_;
  const std::vector<NodeSpacing>& spacing_;
  const Technology& tech_;
  const ByInstance<Box>& cells_;
  const ByInstance<Point>& room_;
  std::vector<Point> sizes_;
  Placement result_;
};

}  // namespace

Placement place(const Floorplan& plan, const Technology& tech, const ByInstance<Box>& cells,
                const ByInstance<Point>& room) {
  return Placer(plan, tech, cells, room).place();
}

}  // namespace cairo
