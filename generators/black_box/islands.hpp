// What vias onto a fixed cell's pins and leads out of them have in common.
#pragma once

#include <functional>

#include "core/layout/cell.hpp"

namespace cairo {

/// The island's metal on one layer as maximal boxes, the largest first. `island` indexes the cell's shapes.
std::vector<Box> largest_boxes(const Cell& cell, const std::vector<size_t>& island, LayerId layer);

/// Whether all of `added` keeps its distance from the cell's shapes. Near metal of its own net, `is_flawed`
/// decides.
bool keeps_clear(const Cell& cell, const Technology& tech, const Cell& added,
                 const std::function<bool(const Shape& own, const Box& added)>& is_flawed);

/// Copies the shapes and vias of `added`.
void add_metal(Cell& cell, const Cell& added);

}  // namespace cairo
