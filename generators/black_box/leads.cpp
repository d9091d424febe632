#include "generators/black_box/leads.hpp"

#include <algorithm>

#include "core/geometry/flaws.hpp"
#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "generators/black_box/islands.hpp"

namespace cairo {
namespace {

/// A lead runs along its pin's own metal, so only a notch counts against it there.
bool is_a_clear_lead(const Cell& cell, const Technology& tech, const Cell& lead) {
  return keeps_clear(cell, tech, lead, [&](const Shape& own, const Box& added) {
    std::vector<Box> fill;
    for (const Shape& shape : cell.shapes) {
      if (shape.layer == own.layer && shape.net == own.net) fill.push_back(shape.box);
    }
    return leaves_a_notch(own.box, added, fill);
  });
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
          if (!lead || !is_a_clear_lead(cell, tech, *lead)) continue;
          best = std::move(lead);
          shortest = cost;
        }
      }
    }
  }
  if (!best) return false;
  add_metal(cell, *best);
  cell.connectors.push_back(best->connectors[0]);
  return true;
}

}  // namespace cairo
