// Symmetry discovery after MKSYM (Charbon 1995): from a pair, follow both signal paths together, moving only
// to equal devices, until they meet or reach a supply. It departs from that in using the netlist alone, with
// no simulation: a net that both halves share counts as a virtual ground.
#pragma once

#include "flows/draft/net_graph.hpp"

namespace cairo {

/// Two elements that play the same part in the two halves of a circuit.
struct MatchedPair {
  enum class Kind { differential, cross_coupled, other };
  size_t left = 0;
  size_t right = 0;  ///< The same as `left` for an instance that is symmetric in itself.
  Kind kind = Kind::other;
  bool is_on_the_axis = false;  ///< A cell has one axis, which its largest symmetric part gets.
};

/// Two nets that are each other's image.
struct NetPair {
  NetId left = no_net;
  NetId right = no_net;
  bool operator==(const NetPair&) const = default;
};

/// All the pairs that were found in one circuit.
struct Symmetry {
  std::vector<MatchedPair> devices;
  std::vector<NetPair> nets;  ///< On the axis, and with an image for every terminal.
};

/// `symmetric_ports` gives, for an instance, the pairs of its cell's ports that are mirror images.
Symmetry discover_symmetry(const NetGraph& graph,
                           const std::map<size_t, std::vector<NetPair>>& symmetric_ports);

}  // namespace cairo
