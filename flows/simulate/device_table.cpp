// Each corner of the cell round a query is first solved along its own gate sweep, and only then are the
// corners blended. A shift of threshold is then a straight line, where at a fixed gate voltage it would be
// exponential.
#include "flows/simulate/device_table.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace cairo {
namespace {

struct Between {
  size_t low = 0;
  double share = 0;  ///< Of the next point.
};

Between locate_on(const std::vector<double>& axis, double value, double (*scale)(double)) {
  value = std::clamp(value, axis.front(), axis.back());
  const auto low =
      static_cast<size_t>(std::lower_bound(axis.begin() + 1, axis.end(), value) - axis.begin()) - 1;
  return {low, (scale(value) - scale(axis[low])) / (scale(axis[low + 1]) - scale(axis[low]))};
}

double logarithm(double value) { return std::log(std::max(value, 1e-30)); }
double body_effect(double vsb) { return std::sqrt(vsb + 0.7); }

/// Sums samples with weights: conductances and currents in their logarithms, and the rest as they are.
class WeightedSum {
 public:
  void add(const Biased& sample, double weight) {
    sum_.vgs += weight * sample.vgs;
    for (const auto member : exponential) sum_.*member += weight * logarithm(sample.*member);
    for (size_t i = 0; i < sum_.farads.size(); ++i) sum_.farads[i] += weight * sample.farads[i];
  }
  Biased result() const {
    Biased blended = sum_;
    for (const auto member : exponential) blended.*member = std::exp(sum_.*member);
    return blended;
  }

 private:
  static constexpr std::array exponential{&Biased::amps, &Biased::gm, &Biased::gds, &Biased::gms};
  Biased sum_;
};

/// Rises with the gate's voltage.
double key_of(const Biased& sample, BiasKey key) {
  if (key == BiasKey::vgs) return sample.vgs;
  return key == BiasKey::amps ? sample.amps : sample.amps / std::max(sample.gm, 1e-30);
}

/// Searches from the top, since leakage bends every curve at the bottom.
Between along_sweep(std::span<const Biased> sweep, BiasKey key, double value) {
  const double wanted = key == BiasKey::gm_over_id ? 1 / value : value;
  const auto scaled = [key](double x) { return key == BiasKey::amps ? logarithm(x) : x; };
  size_t least = sweep.size() - 1;
  for (size_t high = sweep.size() - 1; high > 0; --high) {
    const double below = key_of(sweep[high - 1], key);
    if (below < key_of(sweep[least], key)) least = high - 1;
    if (below > wanted) continue;
    const double span = scaled(key_of(sweep[high], key)) - scaled(below);
    return {high - 1, span > 0 ? std::min(1.0, (scaled(wanted) - scaled(below)) / span) : 1};
  }
  return {std::min(least, sweep.size() - 2), 0};
}

}  // namespace

Biased DeviceTable::at(const BiasQuery& query) const {
  const std::array places{locate_on(lengths, query.length, logarithm),
                          locate_on(widths, query.finger_width, logarithm),
                          locate_on(vsb, query.vsb, body_effect), locate_on(vds, query.vds, logarithm)};
  const std::array counts{lengths.size(), widths.size(), vsb.size(), vds.size()};
  WeightedSum blend;
  for (unsigned corner = 0; corner < 1U << places.size(); ++corner) {
    size_t index = 0;
    double weight = 1;
    for (size_t axis = 0; axis < places.size(); ++axis) {
      const unsigned is_high = (corner >> axis) & 1U;
      index = index * counts[axis] + places[axis].low + is_high;
      weight *= is_high != 0 ? places[axis].share : 1 - places[axis].share;
    }
    if (weight == 0) continue;
    const std::span sweep(samples.data() + index * gate_steps, gate_steps);
    const Between found = along_sweep(sweep, query.key, query.value);
    blend.add(sweep[found.low], weight * (1 - found.share));
    blend.add(sweep[found.low + 1], weight * found.share);
  }
  return blend.result();
}

DeviceTable::Junction DeviceTable::junction(double reverse_volts) const {
  const Between place = locate_on(vds, reverse_volts, body_effect);
  const Junction& low = junctions[place.low];
  const Junction& high = junctions[place.low + 1];
  return {std::lerp(low.per_area, high.per_area, place.share),
          std::lerp(low.per_perimeter, high.per_perimeter, place.share)};
}

}  // namespace cairo
