#include "generators/black_box/islands.hpp"

#include <algorithm>

namespace cairo {

std::vector<Box> largest_boxes(const Cell& cell, const std::vector<size_t>& island, LayerId layer) {
  std::vector<Box> boxes;
  for (const size_t index : island) {
    if (cell.shapes[index].layer == layer) boxes.push_back(cell.shapes[index].box);
  }
  boxes = maximal_boxes(boxes);
  std::ranges::stable_sort(boxes, std::greater(), &Box::area);
  return boxes;
}

bool keeps_clear(const Cell& cell, const Technology& tech, const Cell& added,
                 const std::function<bool(const Shape& own, const Box& added)>& is_flawed) {
  const auto is_clear = [&](LayerId layer, const Box& box, NetId net) {
    return std::ranges::none_of(cell.shapes, [&](const Shape& shape) {
      if (shape.layer != layer || !shape.box.closer_than(tech[layer].clearance(shape.box.thickness()), box))
        return false;
      if (net == no_net || shape.net != net) return true;
      return is_flawed(shape, box);
    });
  };
  return std::ranges::all_of(
             added.shapes, [&](const Shape& shape) { return is_clear(shape.layer, shape.box, shape.net); }) &&
         std::ranges::all_of(added.vias, [&](const Via& via) {
           return is_clear(tech.cut(via.cut).layer, via.field, no_net);
         });
}

void add_metal(Cell& cell, const Cell& added) {
  for (const Shape& shape : added.shapes) cell.add(shape);
  cell.vias.insert(cell.vias.end(), added.vias.begin(), added.vias.end());
}

}  // namespace cairo
