#pragma once

#include "core/layout/flatten.hpp"
#include "core/technology/wire_sizes.hpp"
#include "interpreter/extract/supply_drop.hpp"

namespace cairo {

/// From a pin to any strap, unless a bound asks for less.
constexpr double usual_ohms = 5;

/// A piece of a device's metal that the mesh must feed.
struct FedStrap {
  Patch patch;
  double amps = 0;  ///< 0 unless it is stated.

  /// It could not carry its own current from one end, so it must be fed all along.
  bool is_heavy(const Technology& tech) const {
    return amps > current_limit(tech[patch.layer], patch.box.thickness());
  }
};

/// What one supply needs of its mesh.
struct MeshGoal {
  NetId net = no_net;
  std::vector<FedStrap> straps;
  double amps = 0;
  double ohms = 0;           ///< To aim for, from the pin to any strap.
  std::optional<Side> side;  ///< For the pin; unset if it has a fixed place, which is then the first strap.
  bool feeds_a_power_device = false;
  SupplyLoads loads;
  std::optional<double> max_drop_volts;
};

}  // namespace cairo
