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

/// Evaluates, floorplans, routes and extracts.
Interpretation interpret(const Program& program, const Inputs& inputs, const ShapeGoal& goal,
                         const std::optional<FixedOutline>& outline);

/// The middle two of those stages. Without an outline, the top cell's lower left corner is at the origin.
Assembly place_and_route(const Module& top, const Technology& tech, const ShapeGoal& goal,
                         const std::optional<FixedOutline>& outline = std::nullopt);

}  // namespace cairo
