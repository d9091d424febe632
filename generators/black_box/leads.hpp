#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// Leads a pin out past the edge of `body`, by the shortest clear way, and adds its connector there.
bool add_lead(Cell& cell, const Technology& tech, const std::vector<size_t>& island, const Box& body);

}  // namespace cairo
