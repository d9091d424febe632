#pragma once

// Devices that are equal in the netlist get equal fingers, segments or plates, and copies of a cell one
// shape.

#include <map>
#include <tuple>

#include "interpreter/evaluate/module.hpp"
#include "interpreter/floorplan/slicing_tree.hpp"

namespace cairo {

/// Equal for equal devices, and for instances of one module.
using UnitKey = std::tuple<const void*, Length, Length, double, int>;
/// Empty for a device whose drawing does not matter, as a dummy's.
std::optional<UnitKey> unit_key(const Element& element);

/// What was chosen in the modules that are drawn already.
using ChosenUnits = std::map<UnitKey, Length>;

/// Each device's shape for a size on the tree's curve. Where equal devices would differ, the unit that serves
/// `goal` best is forced on all of them. Twins take their leader's shape.
std::vector<size_t> choose_equal_shapes(const Module& module, const SlicingTree& tree, const Point& size,
                                        const ShapeGoal& goal, ChosenUnits& chosen);

}  // namespace cairo
