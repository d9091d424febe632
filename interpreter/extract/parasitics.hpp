#pragma once

#include <algorithm>
#include <limits>
#include <optional>

#include "core/layout/flatten.hpp"

namespace cairo {

/// All the source and drain diffusion, or all the gates, taps, heads or plates, of one net in one device
/// cell.
struct TerminalNode {
  OccurrenceId occurrence;
  Role role = Role::junction;
  size_t node = 0;
  double ohms = 0;  ///< From node 0.
};

/// A branch between two nodes of one net's network.
struct Resistor {
  size_t from = 0;
  size_t to = 0;
  double ohms = 0;
};

/// The capacitances of one net, and its wiring as resistors.
struct NetParasitics {
  double ground_ff = 0;
  std::vector<std::pair<NetId, double>> coupling_ff;  ///< In order of net.
  double well_ff = 0;                                 ///< The junction of wells on this net.
  std::optional<double> field_error;  ///< If the field solver gave the capacitances: a share of the total.

  /// The wiring as a network. Node 0 is the pin, or the first terminal of a net that has none.
  std::vector<double> node_shares;  ///< Each node's share of the capacitance.
  std::vector<Resistor> resistors;
  std::vector<TerminalNode> terminals;
  double amps_limit = std::numeric_limits<double>::infinity();  ///< Of its weakest strap, wire or via.

  /// The node that holds most of the capacitance.
  size_t main_node() const {
    return static_cast<size_t>(std::ranges::max_element(node_shares) - node_shares.begin());
  }

  double max_ohms() const {
    return terminals.empty() ? 0 : std::ranges::max_element(terminals, {}, &TerminalNode::ohms)->ohms;
  }

  double coupling_to(NetId other) const {
    const auto found = std::ranges::find(coupling_ff, other, &std::pair<NetId, double>::first);
    return found == coupling_ff.end() ? 0 : found->second;
  }

  double total_ff() const {
    double total = ground_ff;
    for (const auto& entry : coupling_ff) total += entry.second;
    return total;
  }
};

/// How far two nets' capacitances differ, over their mean.
inline double imbalance(const NetParasitics& a, const NetParasitics& b) {
  const double sum = a.total_ff() + b.total_ff();
  return sum > 0 ? 2 * std::abs(a.total_ff() - b.total_ff()) / sum : 0;
}

/// By flat net.
using Parasitics = ByNet<NetParasitics>;

/// `substrate` is the net that the substrate is tied to, if any.
Parasitics extract(const FlatLayout& flat, const Technology& tech, NetId substrate);

}  // namespace cairo
