// Stacking as in LDO (Charbon 1995): nets are vertices, channels are edges, and each trail is one piece of
// diffusion. Two departures. Fingers of unequal width share diffusion too, with a step. And in place of
// listing every trail, Euler's construction gives covers with the fewest trails, of which a few are compared.
#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// One gate of a stack, with the nets on each side of it.
struct Finger {
  size_t element = 0;
  NetId left = no_net;
  NetId right = no_net;
  Length width;
};

/// How one transistor is cut.
struct Fingering {
  int fingers = 1;
  Length width;
  bool operator==(const Fingering&) const = default;
};

/// All fingers in a line. Neighbours share diffusion wherever their nets meet, which is as often as possible.
/// Each `variant` is another such order.
std::vector<Finger> chain_fingers(const Request& request, const std::vector<Fingering>& fingerings,
                                  unsigned variant);

/// Half of each transistor's fingers, and then the same backwards, so that all have one centroid.
std::vector<Finger> chain_fingers_both_ways(const Request& request, const std::vector<Fingering>& fingerings,
                                            unsigned variant);

/// The diffusion on every net, weighted by how much the net minds it. An end counts more than a shared
/// column.
double diffusion_cost(const Request& request, const std::vector<Finger>& fingers);

}  // namespace cairo
