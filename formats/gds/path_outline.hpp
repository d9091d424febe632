#pragma once

#include <complex>
#include <vector>

namespace cairo::gds {

/// A place in nanometres, x + iy, not yet rounded.
using Place = std::complex<double>;
using Outline = std::vector<Place>;

/// A centre line with a width.
struct Path {
  Outline line;
  double width = 0;
  double begin_extension = 0;
  double end_extension = 0;
  bool has_round_ends = false;
};

/// Polygons that overlap and together make the path. A bend is mitred, or cut square if it is acute.
std::vector<Outline> outlines_of(Path path);

}  // namespace cairo::gds
