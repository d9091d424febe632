#pragma once

#include "core/layout/flatten.hpp"
#include "interpreter/route/placed_module.hpp"

namespace cairo {

/// The metal and cuts of one `wire` statement, with the leg behind each.
struct DrawnWire {
  std::vector<Wire> wires;
  std::vector<std::pair<Via, Location>> vias;
};

/// The wires and vias of one `wire` statement, now that its terminals have places.
DrawnWire trace_wire(const PlacedModule& placed, const WirePlan& plan);

/// Draws the module's wires into its cell. Each must keep clear of the devices in `flat`, of
/// strict keep-outs, and of the wires before it.
void draw_template_wires(PlacedModule& placed, const FlatLayout& flat, const std::vector<KeepOut>& keep_outs,
                         DiagnosticLog& log);

}  // namespace cairo
