#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/black_box/artwork.hpp"

namespace cairo {
namespace {

std::vector<Box> largest_boxes(const Cell& cell, const std::vector<size_t>& island, LayerId layer) {
  std::vector<Box> boxes;
  for (const size_t index : island) {
    if (cell.shapes[index].layer == layer) boxes.push_back(cell.shapes[index].box);
  }
  boxes = maximal_boxes(boxes);
  std::ranges::stable_sort(boxes, std::greater(), &Box::area);
  return boxes;
}

/// The island's patches on the routing layers that lie nearest to the cell's edge, where a wire can get at
/// them.
std::vector<Patch> routable_patches(const Cell& cell, const Technology& tech,
                                    const std::vector<size_t>& island) {
  constexpr size_t most_patches = 3;
  std::vector<Patch> patches;
  for (int metal = 2; metal <= tech.top_routing_metal; ++metal) {
    for (const Box& box : largest_boxes(cell, island, tech.metal(metal))) {
      if (box.thickness() >= tech[tech.metal(metal)].width) patches.push_back({tech.metal(metal), box});
    }
  }
  std::ranges::stable_sort(patches, {}, [&](const Patch& patch) {
    Length depth = largest_length;
    for (const Side side : all_sides) depth = min(depth, abs(patch.box.edge(side) - cell.box.edge(side)));
    return depth;
  });
  patches.resize(std::min(patches.size(), most_patches));
  return patches;
}

/// Metal may overlap the pin's own, but must keep its distance from the rest.
bool is_clear(const Cell& cell, const Technology& tech, const Cell& added) {
  const auto keeps_clear = [&](LayerId layer, const Box& box, NetId net) {
    return std::ranges::none_of(cell.shapes, [&](const Shape& shape) {
      return shape.layer == layer && (net == no_net || shape.net != net || !shape.box.overlaps(box)) &&
             shape.box.closer_than(tech[layer].clearance(shape.box.thickness()), box);
    });
  };
  return std::ranges::all_of(
             added.shapes,
             [&](const Shape& shape) { return keeps_clear(shape.layer, shape.box, shape.net); }) &&
         std::ranges::all_of(added.vias, [&](const Via& via) {
           return keeps_clear(tech.cut(via.cut).layer, via.field, no_net);
         });
}

/// Single cuts from a pin up to m2, with the least pad on each metal. The pad on m2 comes last.
Cell least_stack(const Technology& tech, const Shape& pin, const Point& at, Axis along) {
  Cell stack;
  Box pad = Box::none();
  LayerId layer = pin.layer;
  for (; layer != tech.metal(2); layer = tech.cut(tech.cut_above(layer)).upper) {
    const Cut& cut = tech.cut(tech.cut_above(layer));
    const Box field = Box::at(at).grown(cut.size / 2);
    stack.vias.push_back({tech.cut_above(layer), field, pin.net});
    pad = pad.hull(cut.below.around(field, along));
    if (layer != pin.layer) pad = made_legal(tech, layer, pad, along);
    if (layer != pin.layer || !pin.box.contains(pad)) stack.add(Shape{layer, pad, pin.net});
    pad = cut.above.around(field, cut.upper == tech.metal(2) ? Axis::x : along);
  }
  stack.add(Shape{layer, pad, pin.net});
  return stack;
}

/// Tries every place in `pin` for a stack up to a strap that covers `reach` as well.
bool add_stack(Cell& cell, const Technology& tech, const Shape& pin, const Interval& reach, Axis along) {
  const LayerId m2 = tech.metal(2);
  const Box centres = pin.box.grown(-tech.cut(tech.cut_above(pin.layer)).size / 2);
  const auto step = [&](Length range) { return round_up(max(tech.grid, range / 60), tech.grid); };
  for (Length y = round_up(centres.y.low, tech.grid); y <= centres.y.high; y += step(centres.height())) {
    for (Length x = round_up(centres.x.low, tech.grid); x <= centres.x.high; x += step(centres.width())) {
      Cell added = least_stack(tech, pin, {x, y}, along);
      Box& strap = added.shapes.back().box;
      strap = made_legal(
          tech, m2, {strap.x.hull(reach), Interval::around(y, max(strap.height(), standard_width(tech, m2)))},
          Axis::x);
      if (!is_clear(cell, tech, added)) continue;
      for (const Shape& shape : added.shapes) cell.add(shape);
      cell.vias.insert(cell.vias.end(), added.vias.begin(), added.vias.end());
      cell.connectors.push_back({pin.net, {{m2, strap}}});
      return true;
    }
  }
  return false;
}

}  // namespace

bool add_access(Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Interval& cell_x,
                Strap longest) {
  const NetId net = cell.shapes[island[0]].net;
  if (std::vector<Patch> patches = routable_patches(cell, tech, island); !patches.empty()) {
    cell.connectors.push_back({net, std::move(patches)});
    return true;
  }
  std::vector<Interval> reaches;
  if (longest == Strap::across) reaches.push_back(cell_x);
  if (longest != Strap::pad_only) {
    const bool on_left = cell.shapes[island[0]].box.x.centre() < cell_x.centre();
    for (const bool left : {on_left, !on_left})
      reaches.push_back(Interval::around(left ? cell_x.low : cell_x.high, 0));
  }
  reaches.push_back(Box::none().x);
  for (const Interval& reach : reaches) {
    for (int level = tech[tech.metal(1)].level; level > tech[tech.poly].level; --level) {
      const LayerId layer = tech.stack[static_cast<size_t>(level)];
      for (const Box& box : largest_boxes(cell, island, layer)) {
        for (const Axis along : {Axis::x, Axis::y}) {
          if (add_stack(cell, tech, {layer, box, net}, reach, along)) return true;
        }
      }
    }
  }
  return false;
}

}  // namespace cairo
