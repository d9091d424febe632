#include "physics/field/dielectric_stack.hpp"

#include <algorithm>

namespace cairo {

DielectricStack::DielectricStack(const std::vector<Dielectric>& layers) {
  constexpr double far_um = 1e6;
  for (size_t i = 1; i < layers.size(); ++i) {
    if (layers[i].permittivity != layers[i - 1].permittivity)
      interfaces_.push_back(
          {layers[i].bottom_um, layers[i - 1].permittivity, layers[i].permittivity, far_um});
  }
  for (size_t i = 1; i < interfaces_.size(); ++i) {
    Interface& lower = interfaces_[i - 1];
    interfaces_[i].clearance = interfaces_[i].z - lower.z;
    lower.clearance = std::min(lower.clearance, interfaces_[i].clearance);
    middles_.push_back((lower.z + interfaces_[i].z) / 2);
  }
  const double uniform = layers.empty() ? 1 : layers[0].permittivity;
  if (interfaces_.empty()) interfaces_.push_back({-far_um, uniform, uniform, far_um});
}

}  // namespace cairo
