#pragma once

#include "flows/numeric/matrix.hpp"

namespace cairo {

/// The gain at low frequency, the bandwidth in hertz and the phase margin in degrees.
struct LoopFigures {
  double gain_db = 0;
  double gbw = 0;  ///< Where the gain falls through 1. Zero if it never does.
  double pm = 0;
};

/// The response at one frequency.
struct BodePoint {
  double hertz = 0;
  double gain_db = 0;
  double degrees = 0;  ///< Unwrapped.
};

/// Adds the next point of a rising sweep.
void extend(std::vector<BodePoint>& sweep, double hertz, Complex response);
/// Interpolates at the first fall through 0 dB.
LoopFigures figures_of(const std::vector<BodePoint>& sweep);

}  // namespace cairo
