#include "physics/field/estimates.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace cairo {
namespace {

constexpr double standard_errors = 2;
/// Errors are relative to at least this, or a total of zero could never be solved.
constexpr double least_total_ff = 1e-3;

double squared(double value) { return value * value; }

/// It allows for one more sample that is not zero, so that a few equal ones prove nothing.
double cautious_variance(const Stratum& stratum, const FluxTally::Moments& moments) {
  const double spread = moments.sum_of_squares - squared(moments.sum) / stratum.samples();
  return (std::max(0.0, spread) + squared(stratum.sampler.typical_sample_ff())) / stratum.samples();
}

class Combiner {
 public:
  explicit Combiner(std::vector<Estimate>& estimates) : estimates_(estimates), variances_(estimates.size()) {
    for (Estimate& estimate : estimates) {
      estimate.couplings.clear();
      // The inverse of the mean weight of its samples, which does not depend on how they fall.
      const double whole = estimate.sum([](const Stratum& s) { return s.sampler.typical_sample_ff(); });
      trust_.push_back(whole > 0 ? estimate.samples() / whole : 0);
    }
  }

  void run() {
    for (size_t own = 0; own < estimates_.size(); ++own) {
      for (const Stratum& stratum : estimates_[own].strata) add(own, stratum);
    }
    for (size_t own = 0; own < estimates_.size(); ++own) {
      double total = 0;
      for (const auto& entry : estimates_[own].couplings) total += entry.second;
      estimates_[own].error = standard_errors * std::sqrt(variances_[own]) / std::max(total, least_total_ff);
    }
  }

 private:
  /// Past the end, for a conductor that is not solved.
  size_t index_of(int conductor) const {
    const auto found = std::ranges::lower_bound(estimates_, conductor, {}, &Estimate::conductor);
    return found != estimates_.end() && found->conductor == conductor
               ? static_cast<size_t>(found - estimates_.begin())
               : estimates_.size();
  }

  double share_of(size_t own, int conductor) const {
    if (conductor == FluxTally::no_coupling) return 0;
    const size_t other = index_of(conductor);
    return other == estimates_.size() ? 1 : trust_[own] / (trust_[own] + trust_[other]);
  }

  void add(size_t own, const Stratum& stratum) {
    FluxTally::Moments of_total;
    std::map<int, FluxTally::Moments> by_conductor;
    for (const auto& [couplings, moments] : stratum.tally.by_couplings) {
      const auto add_times = [&of = moments](FluxTally::Moments& sums, double factor) {
        sums.sum += factor * of.sum;
        sums.sum_of_squares += squared(factor) * of.sum_of_squares;
      };
      const double gained = share_of(own, couplings.first);
      const double lost = share_of(own, couplings.second);
      add_times(of_total, gained - lost);
      if (gained > 0) add_times(by_conductor[couplings.first], gained);
      if (lost > 0) add_times(by_conductor[couplings.second], -lost);
    }
    variances_[own] += cautious_variance(stratum, of_total) / stratum.samples();
    for (const auto& [conductor, moments] : by_conductor) {
      const double mean = moments.sum / stratum.samples();
      estimates_[own].couplings[conductor] += mean;
      const size_t other = index_of(conductor);
      if (other == estimates_.size()) continue;
      estimates_[other].couplings[estimates_[own].conductor] += mean;
      variances_[other] += (moments.sum_of_squares / stratum.samples() - squared(mean)) / stratum.samples();
    }
  }

  std::vector<Estimate>& estimates_;
  std::vector<double> variances_;  ///< Of each total.
  std::vector<double> trust_;
};

}  // namespace

double Stratum::variance() const { return cautious_variance(*this, {tally.sum, tally.sum_of_squares}); }

void combine(std::vector<Estimate>& estimates) { Combiner(estimates).run(); }

}  // namespace cairo
