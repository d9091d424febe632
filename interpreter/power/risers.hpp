#pragma once

#include <set>

#include "interpreter/power/mesh_goal.hpp"

namespace cairo {

/// Joins each strap to its supply's trunks, whose `metal` is in `top` already, by arrays of vias wherever the
/// wiring has left room. Straps that are each other's images in `axis` get risers that are. `flat` is of
/// `top`. Returns the nets whose trunks are joined to anything.
std::set<NetId> add_risers(const FlatLayout& flat, const Technology& tech,
                           const std::vector<MeshGoal>& meshes, const std::vector<Shape>& metal,
                           std::optional<Length> axis, Cell& top);

}  // namespace cairo
