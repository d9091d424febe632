#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/technology/dielectric.hpp"

namespace cairo {

/// Flat layers of dielectric, seen as the interfaces between them.
class DielectricStack {
 public:
  struct Interface {
    double z = 0;
    double below = 1;  ///< The permittivity on each side.
    double above = 1;
    double clearance = 0;  ///< To the nearest other interface.
  };

  explicit DielectricStack(const std::vector<Dielectric>& layers);

  /// A uniform dielectric has one, far under the plane.
  const std::vector<Interface>& interfaces() const { return interfaces_; }

  size_t nearest(double z) const {
    size_t index = 0;
    for (const double middle : middles_) index += z > middle ? 1 : 0;
    return index;
  }

  double permittivity_at(double z) const {
    const Interface& interface = interfaces_[nearest(z)];
    return z < interface.z ? interface.below : interface.above;
  }

  /// Calls `visit(thickness, permittivity)` for each layer between two heights, from the lower up.
  template <class Visit>
  void each_layer(double bottom, double top, Visit&& visit) const {
    for (const Interface& interface : interfaces_) {
      if (interface.z <= bottom) continue;
      visit(std::min(interface.z, top) - bottom, interface.below);
      bottom = interface.z;
      if (bottom >= top) return;
    }
    visit(top - bottom, interfaces_.back().above);
  }

  /// The thickness of vacuum that has the capacitance of the layers between two heights.
  double vacuum_thickness(double bottom, double top) const {
    double sum = 0;
    each_layer(bottom, top, [&](double thickness, double permittivity) { sum += thickness / permittivity; });
    return sum;
  }

 private:
  std::vector<Interface> interfaces_;
  std::vector<double> middles_;  ///< Between each interface and the next.
};

}  // namespace cairo
