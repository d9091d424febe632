#pragma once

#include <cstdint>

#include "cairo_layout/for_flows.hpp"
#include "physics/fit/lesson.hpp"

namespace cairo {

/// A random piece of layout with its field solution. The same number gives the same scene.
SolvedScene solved_scene(const Input& technology, const Technology& tech, uint64_t number, double error);
/// Likewise for an array of capacitors, whose ratios turn on couplings that are faint beside those of wiring.
SolvedScene solved_array(const Input& technology, const Technology& tech, uint64_t number, double error);

}  // namespace cairo
