#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// The plates that an array's capacitors are made of.
struct Units {
  Point plate;
  std::vector<double> ratios;  ///< By element, in unit plates.
  /// By element: the one plate of between one and two units that holds its fraction; empty if it has none.
  /// Area and perimeter are both in proportion to the unit's, so etching changes no ratio.
  std::vector<Point> merged_plates;
  /// The elements that are placed as one capacitor: one alone, or whole units and then the plate with their
  /// fraction.
  std::vector<std::vector<size_t>> capacitors;
};

/// The plate whose area and perimeter are `share` times those of the square unit.
Point stretched_plate(const Technology& tech, const DeviceType& type, double unit_farads, double share);

/// The unit plate for a request, and each capacitor in such units.
Units choose_units(const Request& request);

}  // namespace cairo
