#pragma once

#include "interpreter/extract/conductors.hpp"
#include "interpreter/extract/network.hpp"

namespace cairo {

/// All the wiring as resistors, before any node is eliminated.
struct WiringNetwork {
  using Node = Network::Node;
  static constexpr Node no_node = ~Node{0};

  /// A stretch of metal or a group of cuts, and the most that it may carry.
  struct Branch {
    Node from;
    Node to;
    double siemens;
    double amps_limit;
    LayerId layer;
    Point at;
    OccurrenceId occurrence;
  };
  /// A node, and the box of metal that it lies on.
  struct Place {
    Node node;
    Patch patch;
    OccurrenceId occurrence;
  };

  Network network;
  std::vector<NetId> net_of;
  ByNet<Node> roots;  ///< The pin, or the first terminal of a net that has none.
  std::vector<Branch> branches;
  std::vector<Place> places;

  std::vector<Node> all_roots() const {
    std::vector<Node> found;
    std::ranges::copy_if(roots, std::back_inserter(found), [](Node root) { return root != no_node; });
    return found;
  }
};

/// How finely the wiring is modelled.
enum class Grain {
  devices,  ///< A device has one node for each terminal.
  /// Each piece of a terminal has a node, whose weight is its area, and rows of cuts are split finely. The
  /// branches and places are listed.
  pieces,
};

/// Also lists each net's terminals in `nets`, with their nodes in the result.
WiringNetwork wiring_network(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                             Grain grain, Parasitics& nets);

}  // namespace cairo
