#include "core/technology/finger_drift.hpp"

#include <algorithm>

namespace cairo {
namespace {

/// Models change with the inverse of the width, so that is what is interpolated.
double drift_at(const std::vector<double>& widths, const FingerDrift& row, double width_um) {
  const auto above = std::upper_bound(widths.begin() + 1, widths.end() - 1, width_um);
  const auto high = static_cast<size_t>(above - widths.begin());
  const double share = (1 / widths[high - 1] - 1 / width_um) / (1 / widths[high - 1] - 1 / widths[high]);
  return std::lerp(row.percent[high - 1], row.percent[high], share);
}

}  // namespace

std::optional<double> current_change_percent(const Technology& tech, const DeviceType& type, Length length,
                                             double from_um, double to_um) {
  if (std::abs(from_um - to_um) < tech.grid.um()) return 0;
  const std::vector<FingerDrift>& rows = type.mos.drift;
  if (rows.empty()) return std::nullopt;
  const auto change = [&](const FingerDrift& row) {
    return std::abs(drift_at(tech.finger_widths, row, from_um) - drift_at(tech.finger_widths, row, to_um));
  };
  const auto longer =
      std::ranges::lower_bound(rows.begin(), rows.end() - 1, length, {}, &FingerDrift::length);
  const auto shorter = longer == rows.begin() || longer->length <= length ? longer : longer - 1;
  return 100 * std::expm1(std::max(change(*shorter), change(*longer)) / 100);
}

}  // namespace cairo
