// From masks back to a symbolic layout, so that what serves our own layouts serves anyone's.
#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/layout/cell.hpp"
#include "core/text/diagnostic.hpp"
#include "masks/flat_gds.hpp"

namespace cairo {

/// The top cell holds the wiring and the wells, and has every net. Under it is a cell for each tap, for each
/// island of diffusion with its devices, for each other device, and for the cuts.
struct TracedLayout {
  Layout layout;
  NetId substrate = no_net;                    ///< None if nothing ties, names or needs it.
  std::set<std::pair<NetId, NetId>> isolated;  ///< Each p-well's net, and its deep well's.
  Diagnostics warnings;
};

/// Finds the nets and devices, and gives every shape the net and the role that a generator would.
TracedLayout trace_masks(const FlatGds& gds, const Technology& tech);

/// As "(1.5, 20) um".
std::string place_text(Point place);

/// One warning, with the first few of its cases as details. Nothing if there are none.
void warn_of_cases(Diagnostics& warnings, Code code, std::string message, std::vector<std::string> cases);

}  // namespace cairo
