#pragma once

#include <functional>
#include <vector>

namespace cairo {

/// The misses for some values. Their number must not change.
using Residuals = std::function<std::vector<double>(const std::vector<double>&)>;

/// Levenberg-Marquardt from all zeros, with no value going beyond `furthest`. It starts with short steps, and
/// stops once the sum of squares is under `good_enough` or falls no more. `residuals` is called from several
/// threads.
std::vector<double> least_squares(size_t count, const Residuals& residuals, double furthest,
                                  double good_enough);

}  // namespace cairo
