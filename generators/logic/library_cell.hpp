#pragma once

#include "core/layout/cell.hpp"

namespace cairo {

/// A finished cell of one of the PDK's libraries, ready to stand in a row.
struct LibraryCell {
  /// A line of m1 across the whole cell, which its neighbours continue.
  struct Rail {
    NetId pin = no_net;
    Interval y;
  };

  const CellLibraryFacts* library = nullptr;
  Cell cell;    ///< A black box whose nets are its pins, in the order of its netlist.
  Box outline;  ///< At which it abuts.
  std::vector<Rail> rails;
  std::vector<Patch> extents;  ///< Bounds on where each layer is drawn.
  NetId substrate_pin = no_net;
  std::vector<NetId> well_pins;  ///< The row's own well first.
  bool has_taps = false;
  bool splits_the_well =
      false;  ///< The row's well does not pass through it, so it needs a tap on either side.
  bool is_thick = false;
  /// For each piece of a pin that is no rail: the vias and the m2 that bring it up, with one connector.
  std::vector<Cell> access;
  std::string blocked_pin;  ///< Set if there is no room for that.

  NetId find_pin(std::string_view name) const;
  /// By pin, the nets of an instance of it.
  ByNet<NetId> nets_of(const Element& instance) const;
};

/// Works out a cell's pins, rails and bulks from its artwork. `subcircuit` is its definition in the library.
LibraryCell prepare_library_cell(const Technology& tech, const CellLibraryFacts& library,
                                 const GdsCell& artwork, const Box& outline, const Subcircuit& subcircuit,
                                 std::string definition);

}  // namespace cairo
