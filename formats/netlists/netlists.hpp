#pragma once

#include "interpreter/extract/extracted.hpp"

namespace cairo {

/// The parasitics of every net as IEEE 1481 SPEF.
std::string write_spef(const Extracted& extracted);

/// How much of the layout a SPICE netlist holds: `devices` alone is for LVS.
enum class SpiceDetail { devices, capacitance, resistance_and_capacitance };
/// What becomes of each transistor's stress and well proximity. A schematic has neither, so giving them to
/// the models changes its currents.
enum class LayoutEffects { left_out, as_comments, simulated };
/// One flat subcircuit of the devices as drawn.
std::string write_spice(const Extracted& extracted, SpiceDetail detail,
                        LayoutEffects effects = LayoutEffects::left_out);

/// The devices alone, under the names that Magic extracts them by.
std::string write_netgen_spice(const Extracted& extracted);

/// The devices alone as CDL, one card for each copy, for a PDK's KLayout deck.
std::string write_cdl(const Extracted& extracted);

}  // namespace cairo
