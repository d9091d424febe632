#pragma once

#include "flows/filter/leapfrog.hpp"

namespace cairo::sc {

/// Frequencies that crowd towards both ends of a band, as ripples do.
std::vector<double> grid_over(const Band& band, int points);

/// Moves the ratios as little as brings the response inside the mask, with some room to spare.
void tune(Leapfrog& graph, const Specification& wanted);

}  // namespace cairo::sc
