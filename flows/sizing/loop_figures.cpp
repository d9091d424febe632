#include "flows/sizing/loop_figures.hpp"

#include <numbers>

namespace cairo {

void extend(std::vector<BodePoint>& sweep, double hertz, Complex response) {
  const double before = sweep.empty() ? 0 : sweep.back().degrees;
  const double degrees = std::arg(response) * 180 / std::numbers::pi;
  sweep.push_back({hertz, 20 * std::log10(std::max(std::abs(response), 1e-30)),
                   before + std::remainder(degrees - before, 360)});
}

LoopFigures figures_of(const std::vector<BodePoint>& sweep) {
  for (size_t i = 1; i < sweep.size(); ++i) {
    const BodePoint& above = sweep[i - 1];
    const BodePoint& below = sweep[i];
    if (above.gain_db <= 0 || below.gain_db > 0) continue;
    const double share = above.gain_db / (above.gain_db - below.gain_db);
    return {sweep[0].gain_db, above.hertz * std::pow(below.hertz / above.hertz, share),
            180 + std::lerp(above.degrees, below.degrees, share)};
  }
  return {sweep[0].gain_db, 0, 0};
}

}  // namespace cairo
