// Closed forms of the kind in Sakurai and Tamaru (1983), with terms and constants of our own, fitted to field
// solutions.
#include "interpreter/extract/lateral.hpp"

#include <algorithm>

namespace cairo {

LateralModel::Effect LateralModel::effect(Length space, Length width) {
  constexpr Length widest_that_matters = 2000;
  width = min(width, widest_that_matters);
  Known& slot = known_.at(static_cast<size_t>(space.nm() / 5 + width.nm()) % known_.size());
  if (slot.space != space || slot.width != width) slot = {space, width, compute(space, width)};
  return slot.effect;
}

LateralModel::Effect LateralModel::compute(Length space, Length width) const {
  const double s = space.um();
  const double t = layer_.thickness_um;
  const double middle = layer_.height_um + t / 2;

  // The facing walls, plus the field from top to top and bottom to bottom, less what the substrate draws
  // away.
  const double unscreened = t / s + 0.37 * std::log(1 + (10 * width.um() + 3 * t) / s) + 0.41;
  const double coupling =
      vacuum_af_per_um * layer_.permittivity * unscreened / (1 + std::pow(s / (1.13 * middle), 1.22));
  const double share = s / (s + 1.53 * middle);

  // The effect fades out before the reach, so that a wire moving past it makes no step.
  constexpr double fade_um = 0.8;
  const double weight = std::clamp((reach.um() - s) / fade_um, 0.0, 1.0);
  return {weight * coupling, 1 - weight * (1 - share)};
}

}  // namespace cairo
