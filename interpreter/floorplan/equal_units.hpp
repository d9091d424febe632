#pragma once

// Devices that are equal in the netlist get equal fingers, segments or plates, and copies of a cell one
// shape.

#include <map>
#include <set>
#include <tuple>

#include "interpreter/evaluate/module.hpp"
#include "interpreter/floorplan/slicing_tree.hpp"

namespace cairo {

/// Equal for equal devices, and for instances of one module.
using UnitKey = std::tuple<const void*, Length, Length, double, int>;
/// Empty for a device whose drawing does not matter, as a dummy's.
std::optional<UnitKey> unit_key(const Element& element);

/// The units that equal devices may still take. A module that is drawn leaves only the ones that it chose.
using ChosenUnits = std::map<UnitKey, std::set<Length>>;

/// Those that suit every device of their kind throughout the hierarchy, so that the first module to choose
/// leaves the others a choice. A kind that no unit suits is left out.
ChosenUnits units_common_to(const Module& top);

/// Each device's shape for a size on the tree's curve. Where equal devices would differ, the unit that serves
/// `goal` best is forced on all of them. Twins take their leader's shape.
ByInstance<size_t> choose_equal_shapes(const Module& module, const SlicingTree& tree, const Point& size,
                                       const ShapeGoal& goal, ChosenUnits& chosen);

}  // namespace cairo
