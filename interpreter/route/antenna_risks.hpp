#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {

/// A routed wire that helps to put too much metal on a gate while its layer is etched.
struct AntennaRisk {
  NetId net = no_net;
  size_t wire = 0;             ///< In its net's route.
  Length allowed;              ///< How much of such wire the gate may have.
  bool is_over_limit = false;  ///< And not merely near it.
};

/// An estimate on the symbolic shapes, which errs towards risk. The check on the masks has the last word.
std::vector<AntennaRisk> find_antenna_risks(const FlatLayout& flat, const Routing& routing,
                                            const Box& content, const Technology& tech);

/// A wire to a pin runs far out, and is cut back to the cell's edge later.
inline Interval run_within(const Wire& wire, const Box& content) {
  const Interval& room = content[wire.axis()];
  return {room.nearest(wire.from[wire.axis()]), room.nearest(wire.to[wire.axis()])};
}

}  // namespace cairo
