#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// Shifts all that a module's cell holds, so that the lower left corner of its box is at `corner`.
inline void move_to(Cell& module, const Point& corner) {
  const Transform shift{{}, {corner.x - module.box.x.low, corner.y - module.box.y.low}};
  module.box = shift(module.box);
  if (module.axis) module.axis = shift(Point{*module.axis, 0}).x;
  for (Shape& shape : module.shapes) shape.box = shift(shape.box);
  for (Wire& wire : module.wires) {
    wire.from = shift(wire.from);
    wire.to = shift(wire.to);
  }
  for (Via& via : module.vias) via.field = shift(via.field);
  for (Instance& instance : module.instances) instance.transform = shift.after(instance.transform);
  for (KeepOut& keep_out : module.keep_outs) keep_out.box = shift(keep_out.box);
  for (Connector& connector : module.connectors) {
    for (Patch& patch : connector.patches) patch.box = shift(patch.box);
  }
}

}  // namespace cairo
