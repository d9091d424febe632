#pragma once

#include "core/layout/fixed_outline.hpp"
#include "core/layout/flatten.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {

/// Sets a finished top cell in a fixed outline, and leads its ports out to the outline's pins.
class OutlineFitter {
 public:
  /// Fails if a pin names no port.
  OutlineFitter(const Module& module, const Technology& tech, const FixedOutline& outline);

  /// Where the cell may lie: clear of every pin and edge, with space for the leads.
  const Box& room() const { return room_; }
  void fit(Layout& layout, Diagnostics& warnings) const;

  /// The two steps of `fit`, for a caller that draws more between them.
  Point best_corner(const Cell& cell, const Box& room) const;
  void lead_out(Layout& layout, Diagnostics& warnings) const;

 private:
  /// Two ports that the template declares symmetric.
  struct Pair {
    NetId left;
    NetId right;
  };

  bool is_used(NetId port) const;
  std::vector<Pair> symmetric_ports() const;
  std::optional<Length> axis_of_pins(const Pair& pair) const;
  Shape edge_pin(const Cell& top, const Connector& connector, const std::vector<Shape>& taken) const;
  Shape with_apron(const Shape& pin, Cell& top) const;
  Patch landing(const Shape& pin, const Point& towards, Cell& top) const;
  RoutingProblem problem_of_leads(const FlatLayout& flat, const Box& core,
                                  ByNet<std::vector<Patches>> terminals) const;
  Routing route_mirrored(RoutingProblem& problem, std::optional<Length> axis, Diagnostics& warnings) const;
  void shield_leads(const Cell& top, RoutingProblem problem, Routing& routing, Diagnostics& warnings) const;
  void route_leads(Layout& layout, const Box& core, ByNet<std::vector<Patches>> terminals,
                   Diagnostics& warnings) const;

  const Module& module_;
  const Technology& tech_;
  Box outline_;
  std::vector<Shape> pins_;
  std::vector<std::string> tied_ports_;  ///< By pin; empty for one that has its net's name.
  Box room_;
};

}  // namespace cairo
