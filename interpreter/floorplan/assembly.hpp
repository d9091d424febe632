#pragma once

#include <map>
#include <set>

#include "core/layout/tile.hpp"
#include "interpreter/floorplan/placement.hpp"

namespace cairo {

/// A symbolic layout, with the module that each of its cells came from.
struct Assembly {
  Layout layout;
  ByCell<const Module*> modules;  ///< Null for a generated device, and for a tile.
  Diagnostics warnings;
  NetId substrate = no_net;  ///< Among the top cell's nets.
  PortsByPin ports_by_pin;   ///< If the top cell is a tile.
};

/// Collects the cells of a layout from the bottom up, each under a name of its own.
class AssemblyBuilder {
 public:
  /// No other cell takes the top module's name.
  AssemblyBuilder(const Technology& tech, const Module& top);

  const ByCell<Cell>& cells() const { return result_.layout.cells; }
  /// The cell that was made for this generator or module in this shape, if there is one.
  std::optional<CellId> find(const Device& device, size_t shape) const;
  void remember(const Device& device, size_t shape, CellId cell) { made_[key_of(device, shape)] = cell; }

  /// Draws a generated device of `parent`, and returns its cell.
  CellId add_device(const Module& parent, const Device& device, size_t shape);
  CellId add_module(Cell cell, const Module& module);
  /// A module's cell before it is wired. Its guard rings and isolated wells are added as cells.
  Cell placed_cell(const Floorplan& plan, const Placement& placement, const ByInstance<CellId>& device_cells);
  /// Drops the cells after the first `count`, which belong to a placement that was given up.
  void truncate(size_t count);

  /// The last cell is the top.
  Assembly finish(Diagnostics warnings) &&;

 private:
  using Key = std::pair<const void*, size_t>;
  static Key key_of(const Device& device, size_t shape);
  CellId add_cell(Cell cell, const std::string& name, const Module* module);
  void add_isolated_wells(const Floorplan& plan, const Placement& placement, Cell& cell);

  const Technology& tech_;
  const Module& top_;
  Assembly result_;
  std::map<Key, CellId> made_;
  std::set<std::string> names_;
};

/// Ports on one net share its pin, but for those that an outline gave a place of their own.
void name_tied_ports(Cell& top, const Circuit& circuit);

}  // namespace cairo
