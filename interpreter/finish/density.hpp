#pragma once

#include "core/geometry/box_index.hpp"
#include "core/layout/flatten.hpp"

namespace cairo {

/// What one layer covers, fill included and slots left out.
class Coverage {
 public:
  Coverage(const FlatLayout& flat, LayerId layer);

  const BoxIndex& boxes() const { return boxes_; }
  /// From 0 to 1.
  double share_of(const Box& window) const;

 private:
  BoxIndex boxes_;
  BoxIndex slots_;
};

/// The places where a rule is checked. A cell that is smaller than the window stands for all of it.
std::vector<Box> windows_of(const DensityRule& rule, const Box& cell);

/// The emptiest and the fullest window of one rule.
struct Density {
  struct Extreme {
    double share = 0;
    Box window;
  };
  LayerId layer = no_layer;
  DensityRule rule;
  Extreme lowest;
  Extreme highest;
};

/// One entry for each density rule of each layer.
std::vector<Density> measure_densities(const FlatLayout& flat, const Technology& tech);

}  // namespace cairo
