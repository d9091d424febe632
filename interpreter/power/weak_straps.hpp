#pragma once

#include <map>

#include "core/layout/flatten.hpp"

namespace cairo {

/// A short stretch of a supply's metal.
struct Stretch {
  Patch patch;
  Box whole;  ///< The box that it is part of.
  /// Over the pin's, while an ampere flows into each weak strap. It falls fastest where they lose most.
  double volts = 0;
};

/// The straps of one supply that are further from its pin than they should be, and the reason.
struct WeakStraps {
  struct Strap {
    Patch patch;
    double ohms = 0;
  };

  NetId net = no_net;
  double goal_ohms = 0;
  std::vector<Strap> straps;  ///< The worst first.
  std::vector<Stretch> metal;
};

/// Solves the supplies as the report will, and leaves out those that meet their goal.
std::vector<WeakStraps> find_weak_straps(const FlatLayout& flat, const Technology& tech,
                                         const std::map<NetId, double>& goal_ohms);

}  // namespace cairo
