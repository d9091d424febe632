#pragma once

#include "interpreter/floorplan/placement.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {

/// A module whose devices have their places, while it is being wired.
struct PlacedModule {
  const Technology& tech;
  const Floorplan& plan;
  const Placement& placement;
  const ByCell<Cell>& cells;
  Cell cell;  ///< Its first instances are the module's devices, in order.

  const Module& module() const { return plan.module(); }

  /// The connectors of one instance, in this module's nets and coordinates.
  std::vector<Connector> connectors_of(const Instance& instance) const;
  Patches patches_of(const Terminal& terminal) const;
  Length resolve(const Coordinate& position) const;
};

}  // namespace cairo
