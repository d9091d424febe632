#include <algorithm>

#include "core/geometry/box_index.hpp"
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

bool leaves_a_notch(const Cell& cell, const Shape& own, const Box& added) {
  if (own.box.touches(added)) return false;
  const Box gap = own.box.gap_to(added);
  std::vector<Box> open{{gap.x.at_least(1, 1), gap.y.at_least(1, 1)}};
  for (const Shape& shape : cell.shapes) {
    if (shape.layer == own.layer && shape.net == own.net) subtract(open, shape.box);
  }
  return !open.empty();
}

/// Metal may overlap the pin's own, but must keep its distance from the rest. A lead runs along its pin's
/// metal, so only a notch counts there.
bool is_clear(const Cell& cell, const Technology& tech, const Cell& added, bool is_a_lead = false) {
  const auto keeps_clear = [&](LayerId layer, const Box& box, NetId net) {
    return std::ranges::none_of(cell.shapes, [&](const Shape& shape) {
      if (shape.layer != layer || !shape.box.closer_than(tech[layer].clearance(shape.box.thickness()), box))
        return false;
      if (net == no_net || shape.net != net) return true;
      return is_a_lead ? leaves_a_notch(cell, shape, box) : !shape.box.overlaps(box);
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

/// A strip from `start`, which is part of a pin, out past one side of `body`. With `goes_up` it lies on the
/// next metal.
std::optional<Cell> lead_from(const Technology& tech, const Shape& start, bool goes_up, const Box& body,
                              Side side) {
  const Axis along = axis_of(side);
  const Point centre{tech.snap(start.box.x.centre()), tech.snap(start.box.y.centre())};
  Cell lead;
  LayerId layer = start.layer;
  Box strip = Box::at(centre).grown(
      min(standard_width(tech, layer), round_down(start.box[other(along)].size(), 2 * tech.grid)) / 2);
  if (goes_up) {
    const Cut& cut = tech.cut(tech.cut_above(layer));
    const Box field = Box::at(centre).grown(cut.size / 2);
    if (!start.box.contains(cut.below.around(field, start.box.long_axis()))) return std::nullopt;
    lead.vias.push_back({tech.cut_above(layer), field, start.net});
    layer = cut.upper;
    strip = cut.above.around(field, along).hull(Box::at(centre).grown(standard_width(tech, layer) / 2));
  }
  if (strip.thickness() < tech[layer].width || tech[layer].level < tech[tech.metal(2)].level)
    return std::nullopt;
  const Length pitch = routing_pitch(tech);
  const LayerId top = tech.metal(tech.top_routing_metal);
  const bool comes_down = tech[layer].level > tech[top].level;
  if (tech[layer].level > tech[top].level + 1) return std::nullopt;
  Box end = strip;
  end[along] =
      Interval::around(body.grown(tech.even(2 * pitch + (comes_down ? tech[layer].width : 0))).edge(side),
                       tech.even(2 * pitch));
  if (comes_down) {
    const Cut& cut = tech.cut(tech.cut_above(top));
    const Box field = Box::at({end.x.centre(), end.y.centre()}).grown(cut.size / 2);
    lead.vias.push_back({tech.cut_above(top), field, start.net});
    strip = strip.hull(cut.above.around(field, along));
    end = made_legal(tech, top, cut.below.around(field, along), along);
    lead.add(Shape{top, end, start.net});
  }
  strip[along] = strip[along].hull(end[along]);
  lead.add(Shape{layer, made_legal(tech, layer, strip, along), start.net});
  lead.connectors.push_back({start.net, {{comes_down ? top : layer, end}}});
  return lead;
}

}  // namespace

bool add_lead(Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Box& body) {
  std::optional<Cell> best;
  Length shortest = largest_length;
  for (const LayerId layer : tech.stack) {
    if (tech[layer].level < tech[tech.metal(1)].level) continue;
    for (const Box& box : largest_boxes(cell, island, layer)) {
      for (const bool goes_up : {false, true}) {
        for (const Side side : all_sides) {
          // What lies over the fingers changes their capacitance.
          const Length cost = abs(box.edge(side) - body.edge(side)) + (goes_up ? routing_pitch(tech) : 0);
          if (cost >= shortest || (goes_up && layer == tech.stack.back())) continue;
          std::optional<Cell> lead =
              lead_from(tech, {layer, box, cell.shapes[island[0]].net}, goes_up, body, side);
          if (!lead || !is_clear(cell, tech, *lead, true)) continue;
          best = std::move(lead);
          shortest = cost;
        }
      }
    }
  }
  if (!best) return false;
  for (const Shape& shape : best->shapes) cell.add(shape);
  cell.vias.insert(cell.vias.end(), best->vias.begin(), best->vias.end());
  cell.connectors.push_back(best->connectors[0]);
  return true;
}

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
