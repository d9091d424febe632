#pragma once

#include "interpreter/power/riser_search.hpp"

namespace cairo {

/// Adds risers to a cell, each clear of those before it.
class RiserBuilder {
 public:
  /// `flat` is of `cell`.
  RiserBuilder(const FlatLayout& flat, const Technology& tech, Cell& cell)
      : room_(flat, tech), tech_(tech), cell_(cell) {}

  /// Returns the conductance that the strap has gained.
  double join(const RiserGoal& goal, const Trunks& trunks);
  /// The stretches of a heavy strap that its risers have left out, and that are still heavy.
  std::vector<FedStrap> unfed_parts(const FedStrap& strap) const;
  /// The net's metal round a strap, the nearest first, as straps in their own right.
  std::vector<Patch> wires_near(const RiserGoal& goal) const;
  /// Builds all of a way, and of its image in `axis`, or else nothing. Returns the metal that did not fit.
  std::optional<Patch> build_whole(Riser way, std::optional<Length> axis);

  /// How much of a shape is not its net's metal yet.
  Area area_added_by(const Shape& shape) const;
  const FreeRoom& room() const { return room_; }

 private:
  std::vector<Box> clear_parts_of(const Via& via) const;
  std::optional<std::vector<Shape>> pieces_for(const Shape& pad, Length thickness,
                                               const std::vector<Shape>& planned) const;
  bool build(const Riser& riser);
  std::vector<Box> parts_to_draw(const Shape& bar) const;
  void add(const Via& via);

  FreeRoom room_;
  const Technology& tech_;
  Cell& cell_;
};

/// Of two straps that are each other's images, keeps the left one and gives it the axis. The straps with the
/// most current come first, and then the shortest, since they have the least choice.
std::vector<RiserGoal> mirrored_where_possible(const std::vector<RiserGoal>& goals,
                                               std::optional<Length> axis);

}  // namespace cairo
