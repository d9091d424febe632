#pragma once

#include "flows/filter/specification.hpp"

namespace cairo::sc {

/// Integrators and the capacitors into each, before they have nodes and switches.
struct Leapfrog {
  static constexpr int input = -1;
  struct Branch {
    enum class Kind { unswitched, inverting, non_inverting };
    Kind kind = Kind::unswitched;
    int to = 0;
    int from = input;
    double units = 0;
  };

  double clock_hertz = 0;
  std::vector<bool> is_late;  ///< By integrator: it takes its charge in the second phase.
  std::vector<Branch> branches;
  int output = 0;

  Circuit circuit() const;
  /// The same as a SWITCAP deck, with a sweep from `from_hertz` to `to_hertz`.
  std::string deck(double from_hertz, double to_hertz) const;
};

/// One integrator for each element of the ladder (Yaghutiel 1988), whose 1 rad/s becomes `width`. With a
/// `centre` it becomes a bandpass, and has two for each. Both are in radians per clock period.
Leapfrog leapfrog_of(const Ladder& ladder, double clock_hertz, double width, double centre);

}  // namespace cairo::sc
