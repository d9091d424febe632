// Node elimination as in TICER (Sheehan 1999), but nodes go in order of least degree, and not by their time
// constants.
#include "interpreter/extract/network.hpp"

#include <algorithm>

namespace cairo {
namespace {

double total_conductance(const Network::Links& links) {
  double total = 0;
  for (const Network::Link& link : links) total += link.siemens;
  return total;
}

}  // namespace

Network::Node Network::add_node() {
  nodes_.emplace_back();
  return static_cast<Node>(nodes_.size() - 1);
}

void Network::connect(Node a, Node b, double siemens) {
  if (a == b) return;
  // A terminal may have thousands of links, so a parallel one is looked for from the other end.
  if (nodes_[a].links.size() > nodes_[b].links.size()) std::swap(a, b);
  Links& own = nodes_[a].links;
  Links& other = nodes_[b].links;
  const auto known = std::ranges::find(own, b, &Link::to);
  if (known == own.end()) {
    own.push_back({b, siemens});
    other.push_back({a, siemens});
  } else {
    known->siemens += siemens;
    std::ranges::find(other, a, &Link::to)->siemens += siemens;
  }
}

void Network::eliminate(Node node) {
  State& state = nodes_[node];
  state.alive = false;
  const double total = total_conductance(state.links);
  for (const Link& link : state.links) {
    Links& back = nodes_[link.to].links;
    *std::ranges::find(back, node, &Link::to) = back.back();
    back.pop_back();
    nodes_[link.to].weight += state.weight * link.siemens / total;
  }
  for (size_t i = 0; i < state.links.size(); ++i) {
    for (size_t j = 0; j < i; ++j)
      connect(state.links[i].to, state.links[j].to, state.links[i].siemens * state.links[j].siemens / total);
  }
}

void Network::eliminate_up_to(size_t degree, std::vector<Node>& order) {
  std::vector<Node> waiting;
  for (Node first = 0; first < nodes_.size(); ++first) {
    for (waiting.push_back(first); !waiting.empty();) {
      const Node node = waiting.back();
      waiting.pop_back();
      const State& state = nodes_[node];
      if (!state.alive || state.kept || state.links.size() > degree) continue;
      eliminate(node);
      order.push_back(node);
      for (const Link& link : state.links) {
        if (link.to < first) waiting.push_back(link.to);
      }
    }
  }
}

void Network::reduce() {
  std::vector<Node> order;
  for (const size_t degree : {2U, 3U}) eliminate_up_to(degree, order);
}

std::vector<Network::Node> Network::eliminate_all_but(const std::vector<Node>& roots) {
  for (State& state : nodes_) state.kept = false;
  for (const Node root : roots) keep(root);
  std::vector<Node> order;
  for (size_t degree = 1; std::ranges::any_of(nodes_, [](const State& s) { return s.alive && !s.kept; });
       degree += 1 + degree / 2) {
    eliminate_up_to(degree, order);
  }
  return order;
}

std::vector<double> Network::resistances_to(const std::vector<Node>& roots) {
  return inverse_diagonal(eliminate_all_but(roots));
}

/// Elimination hands on a current just as it does a weight.
Network::Solution Network::solve(const std::vector<Node>& roots, const std::vector<double>& amps) {
  for (Node node = 0; node < nodes_.size(); ++node) nodes_[node].weight = amps[node];
  const std::vector<Node> order = eliminate_all_but(roots);
  std::vector<double> volts(nodes_.size());
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    const State& state = nodes_[*node];
    double inflow = state.weight;
    for (const Link& link : state.links) inflow += link.siemens * volts[link.to];
    if (!state.links.empty()) volts[*node] = inflow / total_conductance(state.links);
  }
  return {std::move(volts), inverse_diagonal(order)};
}

/// The diagonal of the inverse conductance matrix, by Takahashi's recurrence: going back through the
/// elimination needs the inverse only where the elimination had links.
std::vector<double> Network::inverse_diagonal(const std::vector<Node>& order) {
  std::vector<double> own(nodes_.size());
  std::vector<size_t> rank(nodes_.size(), nodes_.size());
  for (size_t i = 0; i < order.size(); ++i) rank[order[i]] = i;
  const auto between = [&](Node a, Node b) {
    if (a == b || nodes_[a].kept || nodes_[b].kept) return a == b ? own[a] : 0.0;
    if (rank[a] > rank[b]) std::swap(a, b);
    return std::ranges::find(nodes_[a].links, b, &Link::to)->siemens;
  };
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    // From here on this node's links hold its entries of the inverse.
    const Links conductances = nodes_[*node].links;
    const double total = total_conductance(conductances);
    own[*node] = conductances.empty() ? 0 : 1 / total;
    for (size_t i = 0; i < conductances.size(); ++i) {
      double entry = 0;
      for (const Link& link : conductances)
        entry += link.siemens / total * between(link.to, conductances[i].to);
      nodes_[*node].links[i].siemens = entry;
      own[*node] += conductances[i].siemens / total * entry;
    }
  }
  return own;
}

}  // namespace cairo
