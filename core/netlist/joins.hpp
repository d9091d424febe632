// Cards that make two nets one in a layout: taps written as resistors, ammeters, resistors of no ohms, and
// .connect.
#pragma once

#include "core/netlist/circuit.hpp"

namespace cairo {

/// Whether a card only joins nets, and so is not drawn as a device.
bool is_a_join(const Card& card, const Technology& tech);

/// Has `circuit` treat the joined nets as one, under the name of a port if either is one. Ports that are
/// joined inside a cell join the nets of its caller too.
void join_nets(const Deck& deck, const Subcircuit& subcircuit, const std::vector<std::string>& globals,
               const Technology& tech, Circuit& circuit);

/// Finds wells that are tied to nothing, and bulks that are tied through the wrong kind of tap.
void check_bulks(const Subcircuit& subcircuit, const Circuit& circuit, const Technology& tech,
                 DiagnosticLog& log);

}  // namespace cairo
