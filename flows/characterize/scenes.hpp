#pragma once

#include <vector>

#include "cairo_layout/for_flows.hpp"
#include "core/numeric/random.hpp"

namespace cairo {

/// A few buses, combs, plates and loose wires on some of the layers, with vias where they cross. All are on
/// net 0.
std::vector<Shape> random_wiring(const Technology& tech, SeededRandom& random);

/// The layout of a few devices of random kinds and sizes, wired at random. Empty if they cannot be laid out.
std::vector<Shape> random_devices(const Input& technology, const Technology& tech, SeededRandom& random);

/// Likewise for an array of two or three capacitors.
std::vector<Shape> random_array(const Input& technology, const Technology& tech, SeededRandom& random);

/// Spread evenly in its logarithm.
double random_between(double least, double most, SeededRandom& random);

}  // namespace cairo
