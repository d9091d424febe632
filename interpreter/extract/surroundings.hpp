#pragma once

#include <map>

#include "core/geometry/box_index.hpp"
#include "core/layout/flatten.hpp"

namespace cairo {

/// Where a transistor lies in its diffusion and its well, in the terms of BSIM4. They are those of one finger
/// that behaves as the mean of all.
struct GateSurroundings {
  double sa_um = 0;  ///< From the gate to the left end of its diffusion.
  double sb_um = 0;
  /// The dose of ions that scatter off the wells' edges, by the model's three profiles.
  double sca = 0;
  double scb = 0;
  double scc = 0;
};

/// Measures the transistors of one layout.
class SurroundingsFinder {
 public:
  SurroundingsFinder(const FlatLayout& flat, const Technology& tech);

  /// The device must have gates.
  GateSurroundings of(const Occurrence& occurrence, const DrawnDevice& device);

 private:
  Interval diffusion_round(const Cell& cell, Point gate);
  /// Nothing if no edge is near enough to matter.
  std::optional<Length> distance_to_well_edge(const Box& gate, Side side) const;

  const Technology& tech_;
  BoxIndex wells_;
  /// The pieces of diffusion along a line through a cell.
  std::map<std::pair<const Cell*, Length>, std::vector<Interval>> rows_;
};

}  // namespace cairo
