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

bool is_clear(const Cell& cell, const Technology& tech, const Cell& added) {
  const auto keeps_clear = [&](LayerId layer, const Box& box) {
    return std::ranges::none_of(cell.shapes, [&](const Shape& shape) {
      return shape.layer == layer &&
             shape.box.overlaps(box.grown(tech[layer].clearance(shape.box.thickness())));
    });
  };
  return std::ranges::all_of(added.shapes,
                             [&](const Shape& shape) { return keeps_clear(shape.layer, shape.box); }) &&
         std::ranges::all_of(added.vias,
                             [&](const Via& via) { return keeps_clear(tech.cut(via.cut).layer, via.field); });
}

/// Tries every place in `pin` for a stack up to a strap that covers `reach` as well.
bool add_stack(Cell& cell, const Technology& tech, const Shape& pin, const Interval& reach) {
  const LayerId m2 = tech.metal(2);
  const Box at_origin = Box::at({}).grown(stack_cut_size(tech, pin.layer, m2) / 2);
  const Box pad = stack_pad(tech, pin.layer, m2, pin.layer, at_origin, pin.box.long_axis());
  const Box centres = pin.box.grown(-pad.x.high, -pad.y.high);
  const Length step = round_up(max(2 * tech.grid, max(centres.width(), centres.height()) / 100), tech.grid);
  for (Length y = round_up(centres.y.low, tech.grid); y <= centres.y.high; y += step) {
    for (Length x = round_up(centres.x.low, tech.grid); x <= centres.x.high; x += step) {
      const Box field = at_origin.shifted({x, y});
      Cell added;
      add_via_stack(added, tech, pin.layer, m2, field, Axis::x, pin.net);
      Box strap = stack_pad(tech, pin.layer, m2, m2, field, Axis::x);
      strap = made_legal(
          tech, m2, {strap.x.hull(reach), Interval::around(y, max(strap.height(), standard_width(tech, m2)))},
          Axis::x);
      added.add(Shape{m2, strap, pin.net});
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

bool add_access(Cell& cell, const Technology& tech, const std::vector<size_t>& island,
                const Interval& cell_x) {
  const NetId net = cell.shapes[island[0]].net;
  if (std::vector<Patch> patches = routable_patches(cell, tech, island); !patches.empty()) {
    cell.connectors.push_back({net, std::move(patches)});
    return true;
  }
  // A strap across the whole cell is the easiest to reach, then one to either edge, then a bare pad.
  for (const Interval& reach :
       {cell_x, Interval{cell_x.low, cell_x.low}, Interval{cell_x.high, cell_x.high}, Box::none().x}) {
    for (int level = tech[tech.metal(1)].level; level > tech[tech.poly].level; --level) {
      const LayerId layer = tech.stack[static_cast<size_t>(level)];
      for (const Box& box : largest_boxes(cell, island, layer)) {
        if (add_stack(cell, tech, {layer, box, net}, reach)) return true;
      }
    }
  }
  return false;
}

}  // namespace cairo
