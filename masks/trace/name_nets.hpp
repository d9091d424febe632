#pragma once

#include <string>
#include <vector>

#include "masks/trace/find_devices.hpp"
#include "masks/trace/sort_layers.hpp"

namespace cairo {

/// The nets that matter, numbered anew: ports, other labelled nets, and then the rest.
struct NetNames {
  ByNet<NetId> renumbered;   ///< By the net of the `NetMap`. None for a well that nothing ties or needs.
  ByNet<std::string> names;  ///< No two are equal, even in lower case.
  size_t port_count = 0;
  std::vector<Connector> pins;
  std::vector<TiedPort> tied_ports;
};

/// The ports are the nets labelled on a pin shape, or all labelled nets if there are no such labels. A net
/// with no label is named after a corner of its highest layer, which edits elsewhere do not move.
NetNames name_nets(const SortedLayers& layers, const NetMap& nets, const std::vector<FoundDevice>& devices,
                   Diagnostics& warnings);

}  // namespace cairo
