#pragma once

#include <cstddef>
#include <limits>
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

  const std::vector<Interface>& interfaces() const { return interfaces_; }

  /// In a uniform dielectric, this is one that lies endlessly far below.
  const Interface& nearest(double z) const {
    size_t index = 0;
    for (const double middle : middles_) index += z > middle ? 1 : 0;
    return interfaces_[index];
  }

  double permittivity_at(double z) const {
    const Interface& interface = nearest(z);
    return z < interface.z ? interface.below : interface.above;
  }

 private:
  static constexpr double endless = std::numeric_limits<double>::infinity();

  std::vector<Interface> interfaces_;
  std::vector<double> middles_;  ///< Between each interface and the next.
};

}  // namespace cairo
