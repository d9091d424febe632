#pragma once

#include "flows/filter/ladder.hpp"
#include "flows/filter/sc_circuit.hpp"

namespace cairo::sc {

/// One band of a mask.
struct Band {
  Location where;
  double from_hertz = 0;
  double to_hertz = 0;
  double db = 0;  ///< A passband's greatest ripple, or a stopband's least loss from the peak.
};

/// A filter's mask and family, as docs/filters.md describes them.
struct Specification {
  enum class Family { butterworth, chebyshev, elliptic };
  Location where;
  double clock_hertz = 0;
  Family family = Family::elliptic;
  std::optional<int> order;      ///< Of the lowpass prototype.
  std::optional<Ladder> ladder;  ///< In farads, henries and ohms.
  std::optional<Band> passband;  ///< A ladder may do without.
  std::vector<Band> stopbands;

  bool is_bandpass() const { return passband && passband->from_hertz > 0; }
};

/// Fails at the key that is wrong.
Specification read_specification(const Source& file);

}  // namespace cairo::sc
