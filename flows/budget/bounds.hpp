// Sharing an allowance out over parasitics: Charbon 1995, with inequalities, and with each term scaled by its
// range.
#pragma once

#include <optional>
#include <vector>

namespace cairo {

/// One parasitic: its present value, the range that a layout could give it, and what it costs.
struct BoundedValue {
  double nominal = 0;
  double least = 0;
  double most = 0;
  std::vector<double> sensitivities;  ///< By limit. None is negative, so nothing cancels.
};

/// The share of each allowance that the negligible values may use up together.
constexpr double pruning_share = 0.01;

/// Marks the values that, even at their most, matter to no limit.
std::vector<bool> negligible(const std::vector<BoundedValue>& values, const std::vector<double>& allowances);

/// The bounds nearest to each value's most that keep every drift from nominal within its `room`. Nothing if
/// even the least values do not.
std::optional<std::vector<double>> share_out(const std::vector<BoundedValue>& values,
                                             const std::vector<double>& room);

}  // namespace cairo
