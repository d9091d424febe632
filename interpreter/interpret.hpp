#pragma once

#include "core/layout/fixed_outline.hpp"
#include "interpreter/evaluate/evaluate.hpp"
#include "interpreter/extract/parasitics.hpp"
#include "interpreter/extract/supply_drop.hpp"
#include "interpreter/floorplan/assembly.hpp"

namespace cairo {

/// What each stage made of one template, netlist and shape. It may be moved, but a copy points into the
/// original.
struct Interpretation {
  Evaluation evaluation;
  Assembly assembly;
  FlatLayout flat;
  Parasitics parasitics;
  std::vector<SupplyDrop> supplies;

  /// The module behind an occurrence, or null for a device.
  const Module* module_of(const Occurrence& occurrence) const {
    return assembly.modules[CellId(occurrence.cell - assembly.layout.cells.data())];
  }
};

/// What the circuit must fit into: at most one of these.
struct Confines {
  std::optional<FixedOutline> outline;
  std::optional<Tile> tile;
};

/// Evaluates, floorplans, routes, finishes and extracts.
Interpretation interpret(const Program& program, const Inputs& inputs, const ShapeGoal& goal,
                         const Confines& site, bool fills);

/// The second and third of those stages. Without a site, the top cell's lower left corner is at the origin.
Assembly place_and_route(const Module& top, const Technology& tech, const ShapeGoal& goal,
                         const Confines& site = {});

}  // namespace cairo
