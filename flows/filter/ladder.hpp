#pragma once

#include <vector>

namespace cairo::sc {

/// A doubly terminated lowpass ladder that starts with a shunt capacitor.
struct Ladder {
  double source_ohms = 1;
  double load_ohms = 1;
  std::vector<double> elements;  ///< Shunt capacitors and series inductors, in turn.
  std::vector<double> bridges;   ///< The capacitor across each inductor; empty for a ladder without.
};

/// Each has its passband edge at 1 rad/s, with this much loss there.
Ladder butterworth_ladder(int order, double ripple_db);
Ladder chebyshev_ladder(int order, double ripple_db);
/// Of odd order, with its stopband from `edge` rad/s. Elements come out negative if that is too near.
Ladder elliptic_ladder(int order, double ripple_db, double edge);

/// Below the power that the source could give.
double loss_db(const Ladder& ladder, double radians_per_second);

}  // namespace cairo::sc
