#pragma once

#include <vector>

namespace cairo::testing {

/// Two equal, endless wires over a grounded substrate, in micrometres.
struct WirePair {
  struct Dielectric {
    double top = 0;
    double permittivity = 1;
  };
  std::vector<Dielectric> stack;  ///< From the substrate up; air lies above.
  Dielectric sidewall;            ///< A coat on each side of a wire; `top` is its thickness.
  double height = 0;
  double thickness = 0;
  double width = 0;
  double space = 0;
  bool repeats = false;  ///< The pair is part of an endless row of alternating nets, like fingers.
};

struct PairCapacitance {
  double ground_af = 0;  ///< Of each wire, per micrometre.
  double coupling_af = 0;
};

/// Solves Laplace's equation by finite volumes on half the section, for the even and the odd mode.
PairCapacitance solve_field(const WirePair& pair);

}  // namespace cairo::testing
