#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <vector>

namespace cairo {

/// A resistor network, reduced by star-mesh elimination. An eliminated node hands its weight to its
/// neighbours in proportion to their conductance, which keeps first-order delays (TICER, Sheehan 1999).
class Network {
 public:
  using Node = uint32_t;
  struct Link {
    Node to;
    double siemens;
  };
  using Links = boost::container::small_vector<Link, 4>;

  Node add_node();
  void reserve(size_t nodes) { nodes_.reserve(nodes); }
  void connect(Node a, Node b, double siemens);
  void add_weight(Node node, double weight) { nodes_[node].weight += weight; }
  void keep(Node node) { nodes_[node].kept = true; }

  /// Removes the nodes that are not kept, as far as that adds no more resistors than it removes.
  void reduce();

  size_t size() const { return nodes_.size(); }
  bool is_alive(Node node) const { return nodes_[node].alive; }
  const Links& links(Node node) const { return nodes_[node].links; }
  double weight(Node node) const { return nodes_[node].weight; }

  /// The resistance from each live node to the one of `roots` that it is connected to. This uses the network
  /// up.
  std::vector<double> resistances_to(const std::vector<Node>& roots);

  struct Solution {
    std::vector<double> volts;
    std::vector<double> ohms;
  };
  /// Those resistances, and each node's voltage over its root's while `amps` flow into the nodes.
  Solution solve(const std::vector<Node>& roots, const std::vector<double>& amps);

 private:
  struct State {  // NOLINT(bugprone-exception-escape): Boost's small_vector does not mark its moves.
    Links links;
    double weight = 0;
    bool kept = false;
    bool alive = true;
  };

  /// Eliminates nodes of at most `degree` links, and those that thereby come down to it.
  void eliminate_up_to(size_t degree, std::vector<Node>& order);
  void eliminate(Node node);
  /// Returns the order of elimination.
  std::vector<Node> eliminate_all_but(const std::vector<Node>& roots);
  std::vector<double> inverse_diagonal(const std::vector<Node>& order);

  std::vector<State> nodes_;
};

}  // namespace cairo
