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

}  // namespace cairo::testing
