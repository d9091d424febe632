#include "interpreter/extract/lateral.hpp"

namespace cairo {

LateralModel::LateralModel(const Layer& layer)
    : permittivity_(8.854 * layer.permittivity),
      thickness_(layer.thickness_um),
      height_(layer.height_um),
      reach_(3000) {}

double LateralModel::coupling_af(Length space) const {
  const double s = space.um();
  return permittivity_ * (thickness_ / s + 0.8 * height_ / (height_ + 2 * s));
}

double LateralModel::fringe_share(Length space) const {
  const double s = space.um();
  return (s + 0.1) / (s + 0.1 + 1.0 * height_);
}

}  // namespace cairo
