#pragma once

#include "interpreter/route/problem.hpp"

namespace cairo {

/// What is routed, and ripped up, as one: a net, or a net with its mirror image.
struct NetGroup {
  /// What is left of one net once the mirrored part is done.
  struct Remainder {
    NetId net = no_net;
    std::vector<bool> joined;  ///< By terminal: the mirrored part reaches it.
    std::vector<PinGoal> pins;
  };

  NetId net = no_net;    ///< Routed on the left of the axis.
  NetId image = no_net;  ///< Gets the reflection. It is `net` itself for a net that is its own image.
  std::vector<Patches> mirrored_terminals;  ///< The parts of terminals that have an image.
  std::vector<PinGoal> mirrored_pins;
  bool must_reach_axis = false;  ///< No terminal joins the two halves.
  std::vector<Remainder> remainders;
  bool is_complete_image = true;
};

/// In routing order: the nets that care most about their path come first.
std::vector<NetGroup> group_nets(const RoutingProblem& problem, const Technology& tech);

}  // namespace cairo
