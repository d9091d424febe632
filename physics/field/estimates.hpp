#pragma once

#include <map>
#include <vector>

#include "physics/field/flux_sampler.hpp"

namespace cairo {

/// A part of a conductor's surface, and its samples so far.
struct Stratum {
  FluxSampler sampler;
  FluxTally tally;

  double samples() const { return static_cast<double>(tally.samples); }
  /// Of one sample of the total.
  double variance() const;
};

/// All that is known of one conductor.
struct Estimate {
  int conductor = 0;
  std::vector<Stratum> strata;
  bool is_shorted = false;

  /// `combine` sets these two. Ground is among the couplings.
  std::map<int, double> couplings;
  double error = 0;

  template <class Term>
  double sum(Term term) const {
    double total = 0;
    for (const Stratum& stratum : strata) total += term(stratum);
    return total;
  }
  double samples() const {
    return sum([](const Stratum& stratum) { return stratum.samples(); });
  }
};

/// Works out the couplings and errors from the samples of all, which are in order of conductor. Where two
/// give a figure for one coupling, the one whose samples are finer counts for more.
void combine(std::vector<Estimate>& estimates);

}  // namespace cairo
