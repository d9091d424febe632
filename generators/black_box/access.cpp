#include "generators/black_box/access.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/black_box/islands.hpp"

namespace cairo {
namespace {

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

bool is_apart(const Shape& own, const Box& added) { return !own.box.overlaps(added); }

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
      if (!keeps_clear(cell, tech, added, is_apart)) continue;
      add_metal(cell, added);
      cell.connectors.push_back({pin.net, {{m2, strap}}});
      return true;
    }
  }
  return false;
}

}  // namespace

bool add_access(Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Interval& cell_x,
                StrapReach longest) {
  const NetId net = cell.shapes[island[0]].net;
  if (std::vector<Patch> patches = routable_patches(cell, tech, island); !patches.empty()) {
    cell.connectors.push_back({net, std::move(patches)});
    return true;
  }
  std::vector<Interval> reaches;
  if (longest == StrapReach::across) reaches.push_back(cell_x);
  if (longest != StrapReach::pad_only) {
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
