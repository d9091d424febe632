#pragma once

namespace cairo {

/// One flat layer of insulator. It reaches up to the next one, and the last has no end.
struct Dielectric {
  double bottom_um = 0;  ///< Above the substrate.
  double permittivity = 1;
};

/// A thin insulator that follows a conductor's shape.
struct Coat {
  double permittivity = 1;
  double top_um = 0;
  double side_um = 0;
};

}  // namespace cairo
