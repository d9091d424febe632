#pragma once

#include "interpreter/power/riser_search.hpp"
#include "interpreter/power/weak_straps.hpp"

namespace cairo {

/// Where a second way may be laid beside a supply's first.
struct BypassGoal {
  NetId net = no_net;
  double ohms = 0;  ///< That the whole supply aims for.
  Box window;
  std::optional<Length> axis;  ///< If set, the window is on one side, and the image of a way must fit too.
  std::vector<Stretch> metal;  ///< That it may start and end on.
  std::vector<Box> keep_outs;  ///< Besides those that all new metal heeds.
  std::vector<Patch> barred;   ///< Metal that an earlier way could not have.
};

/// Bars and arrays of vias, from one place on a supply to another.
struct Bypass {
  Riser way;
  Box start;
  double gain = 0;  ///< The ohms that it should save.
};

/// The way through the free metal that saves most. It adds nothing to the top metal, but may use the trunks
/// there. Its pads are clear of other nets, but may still need patches.
std::optional<Bypass> find_bypass(const FreeRoom& room, const Technology& tech, const BypassGoal& goal);

}  // namespace cairo
