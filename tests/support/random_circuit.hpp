#pragma once

#include "support/support.hpp"

namespace cairo::testing {

/// A netlist of random devices on random nets, and a template that places them at random.
struct RandomCircuit {
  RandomCircuit(const Technology& tech, unsigned seed, int devices);

  std::string netlist;
  std::string layout_template;
  Sizing sizing;
};

/// A random net may hang a tiny gate on a capacitor plate or a long wire. Refusing that is the right outcome.
bool is_only_antennas(const std::string& error);

}  // namespace cairo::testing
