#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// One use of a cell, seen from the top.
struct Occurrence {
  const Cell* cell = nullptr;
  Transform transform;
  ByNet<NetId> nets;  ///< For each net of the cell, the flat net.
  std::string path;   ///< Of the module that holds it, or of itself if it is a module: "X1/X2/".
  Location where;
  const Instance* instance = nullptr;  ///< Null for the top.

  /// What the netlist calls its black box.
  const std::string& box_name() const {
    return cell->black_box->element.empty() && instance != nullptr ? instance->name
                                                                   : cell->black_box->element;
  }
  NetId flat(NetId local) const { return local == no_net ? no_net : nets[local]; }

  /// Shapes and wires alike, placed and with flat nets, and the template line behind each.
  template <class Visit>
  void each_shape(Visit&& visit) const {
    for (const Shape& shape : cell->shapes)
      visit(Shape{shape.layer, transform(shape.box), flat(shape.net), shape.role}, where);
    for (const Wire& wire : cell->wires)
      visit(Shape{wire.layer, transform(wire.box()), flat(wire.net)}, wire.where ? wire.where : where);
  }
};

/// Every use of every cell under `top`, starting with `top`, whose nets keep their numbers.
struct FlatLayout {
  IdTable<OccurrenceId, Occurrence> occurrences;
  ByNet<std::string> nets;

  const Cell& top() const { return *occurrences.front().cell; }
};

/// The result points into `cells` and `top`, which must outlive it. Occurrences are listed level by level.
FlatLayout flatten(const ByCell<Cell>& cells, const Cell& top);
inline FlatLayout flatten(const Layout& layout) { return flatten(layout.cells, layout.top()); }

}  // namespace cairo
