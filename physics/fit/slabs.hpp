#pragma once

#include <vector>

#include "core/geometry/box.hpp"
#include "core/technology/dielectric.hpp"
#include "physics/field/solid.hpp"

namespace cairo {

/// One of the heights at which a process has conductors.
struct Sheet {
  enum class Kind {
    well,       ///< The surface of the grounded plane, where it belongs to a conductor.
    diffusion,  ///< It stands on the plane.
    wire,
    plate,  ///< Of a capacitor, just above a wire.
    cut,
  };
  Kind kind = Kind::wire;
  double bottom_um = 0;
  double top_um = 0;
  Length space;  ///< The least between two of its shapes. For cuts, the widest within one array.
  Coat coat;
};

/// All that a fit depends on. The first sheet is that of the wells.
struct SheetStack {
  std::vector<Sheet> sheets;
  std::vector<Dielectric> dielectrics;
};

/// A box of a conductor on one sheet. The numbers mean what they do in a `Solid`.
struct Slab {
  Box box;
  int conductor = ground_conductor;
  int device = no_device;

  bool couples_to(const Slab& other) const {
    return conductor != other.conductor && (device == no_device || device != other.device);
  }
};

/// By sheet.
using Slabs = std::vector<std::vector<Slab>>;

/// The same conductors as slabs that do not overlap, each as wide as it can be, and with every array of cuts
/// as one bar. The result does not depend on how the shapes were cut into boxes.
Slabs merged(Slabs slabs, const SheetStack& stack);

}  // namespace cairo
