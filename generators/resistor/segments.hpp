#pragma once

#include "generators/generator.hpp"

namespace cairo {

/// Equal upright resistor bodies, side by side.
struct SegmentPlan {
  struct Segment {
    NetId bottom = no_net;
    NetId top = no_net;
    int element = -1;  ///< -1 for a dummy.
  };
  Length width;
  Length length;
  bool is_chained = false;  ///< Only neighbours are joined, and the rest is left to the router.
  std::vector<Segment> segments;
  std::vector<std::string> inner_nets;  ///< Numbered after the request's nets.
};

/// The net of the tap under a request's resistors, or no_net if their model has no bulk.
NetId resistor_bulk(const Request& request);

/// The segments side by side, with their heads, links and taps.
Cell draw_segments(const Request& request, const SegmentPlan& plan);

}  // namespace cairo
