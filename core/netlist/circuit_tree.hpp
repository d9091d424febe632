#pragma once

#include <functional>

#include "core/netlist/circuit.hpp"

namespace cairo {

/// The circuits under a top cell, each elaborated once for each set of arguments.
class CircuitTree {
 public:
  /// All three must outlive the tree.
  CircuitTree(const Deck& deck, const Technology& tech, const Sizes& file_sizes)
      : deck_(deck), tech_(tech), file_sizes_(file_sizes) {}

  /// What an instance of a defined subcircuit holds.
  const Circuit& inside(const Element& instance);
  /// Gathers the errors of `top` and of all that it calls, but for the cells that `is_opaque` picks.
  void check(const Subcircuit& top, DiagnosticLog& log, const std::function<bool(const Element&)>& is_opaque);

 private:
  const Deck& deck_;
  const Technology& tech_;
  const Sizes& file_sizes_;
  std::map<std::pair<const Subcircuit*, Sizes>, Circuit> circuits_;
};

}  // namespace cairo
