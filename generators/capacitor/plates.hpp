#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// Equal plates in columns. Each column has a bottom plate of its own.
struct PlateGrid {
  Point plate;
  int columns = 1;
  int rows = 1;
};

/// The capacitance of one plate of this width and height, with its edge.
double plate_farads(const DeviceType& type, const Point& plate);
/// Whether the rules allow such a plate.
bool is_legal_plate(const Technology& tech, const DeviceType& type, const Point& plate);
/// The length, on the grid, that gives a plate of this width its value.
Length plate_length_for(const Technology& tech, const DeviceType& type, Length width, double farads);

/// A spine runs down each column from the top plates to a strap below, and the bottom plate leaves at the
/// top.
Cell draw_plates(const Request& request, const PlateGrid& grid);

}  // namespace cairo
