#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// Routes one module over successive placements, and tries harder in each.
class ModuleRouter {
 public:
  /// `gaps` is the first placement's space for wires on each side of each device.
  ModuleRouter(const Technology& tech, const Module& module, ByInstance<Point> gaps)
      : tech_(tech), module_(module), gaps_(std::move(gaps)) {}

  /// What the next placement must leave, by device.
  const ByInstance<Point>& gaps() const { return gaps_; }
  /// Completes the cell and adds its warnings, or returns the places where its nets do not fit.
  std::vector<RoutingFailure> route(PlacedModule& placed, DiagnosticLog& warnings);
  /// Gives the devices nearest to those places more room. Fails, naming the nets, after the last attempt.
  void widen_gaps(const Placement& placement, const std::vector<RoutingFailure>& failures);

 private:
  RoutingProblem problem_for(const PlacedModule& placed, const FlatLayout& flat,
                             const std::vector<Wire>& rails) const;
  bool is_last_attempt() const;

  const Technology& tech_;
  const Module& module_;
  ByInstance<Point> gaps_;
  int attempt_ = 0;
  int antenna_retries_ = 0;
  bool met_fixed_metal_ = false;  ///< An attempt failed with no other wire in the way.
};

}  // namespace cairo
