#include "interpreter/extract/array_ratios.hpp"

#include <algorithm>
#include <numeric>

namespace cairo {
namespace {

using Capacitor = ArrayRatios::Capacitor;

std::optional<ArrayRatios::Linearity> binary_linearity(std::vector<Capacitor> bits) {
  const auto is_times = [](const Capacitor& a, double factor, const Capacitor& b) {
    return std::abs(a.wanted_ff / (factor * b.wanted_ff) - 1) < 1e-4;
  };
  std::ranges::stable_sort(bits, {}, &Capacitor::wanted_ff);
  // The first of two units only completes the total, and is never switched.
  if (bits.size() > 2 && is_times(bits[1], 1, bits[0])) bits.erase(bits.begin());
  std::vector<double> weights{bits[0].total_ff()};
  for (size_t i = 1; i < bits.size(); ++i) {
    if (!is_times(bits[i], 2, bits[i - 1])) return std::nullopt;
    weights.push_back(bits[i].total_ff());
  }
  return linearity_of(weights);
}

ArrayRatios ratios_of(const Extracted& extracted, const Occurrence& occurrence) {
  ArrayRatios array;
  std::vector<std::pair<NetId, NetId>> nets;
  for (const DrawnDevice& device : occurrence.cell->devices) {
    if (device.element.empty() || device.type->kind != DeviceKind::capacitor) continue;
    const std::string name = occurrence.path + device.element;
    if (array.capacitors.empty() || array.capacitors.back().name != name) {
      const Element& element = *extracted.elements.at(name);
      array.capacitors.push_back(
          {name, 1e15 * element.copies * (element.value > 0 ? element.value : device.value)});
      nets.emplace_back(std::minmax(
          {occurrence.flat(device.nets[pin::top_plate]), occurrence.flat(device.nets[pin::bottom_plate])}));
    }
    array.capacitors.back().plates_ff += 1e15 * device.copies * device.value;
  }
  for (size_t i = 0; i < nets.size(); ++i) {
    double in_parallel = 0;
    for (size_t j = 0; j < nets.size(); ++j)
      in_parallel += nets[j] == nets[i] ? array.capacitors[j].wanted_ff : 0;
    const auto& couplings = extracted.net(nets[i].first).coupling_ff;
    const auto between = std::ranges::find(couplings, nets[i].second, &std::pair<NetId, double>::first);
    Capacitor& own = array.capacitors[i];
    if (between != couplings.end()) own.wiring_ff = between->second * own.wanted_ff / in_parallel;
    own.error =
        own.total_ff() / own.wanted_ff / (array.capacitors[0].total_ff() / array.capacitors[0].wanted_ff) - 1;
  }
  return array;
}

}  // namespace

/// The errors of the bits add up, so the worst code sets all that err one way, and the worst step is a carry.
ArrayRatios::Linearity linearity_of(const std::vector<double>& weights) {
  const double step = std::reduce(weights.begin(), weights.end()) / (std::exp2(weights.size()) - 1);
  ArrayRatios::Linearity linearity{weights.size()};
  double below = 0;
  for (size_t bit = 0; bit < weights.size(); ++bit) {
    linearity.inl += std::max(0.0, weights[bit] / step - std::exp2(bit));
    linearity.dnl = std::max(linearity.dnl, std::abs((weights[bit] - below) / step - 1));
    below += weights[bit];
  }
  return linearity;
}

std::vector<ArrayRatios> array_ratios(const Extracted& extracted) {
  std::vector<ArrayRatios> arrays;
  // Masks alone do not say which ratios were wanted.
  if (extracted.elements.empty()) return arrays;
  for (const Occurrence& occurrence : extracted.flat.occurrences) {
    ArrayRatios array = ratios_of(extracted, occurrence);
    if (array.capacitors.size() < 2) continue;
    array.linearity = binary_linearity(array.capacitors);
    arrays.push_back(std::move(array));
  }
  return arrays;
}

}  // namespace cairo
