#include <algorithm>

#include "interpreter/extract/wiring_network.hpp"

namespace cairo {

void add_resistances(const Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                     Parasitics& nets) {
  using Node = Network::Node;
  WiringNetwork wiring = wiring_network(conductors, flat, tech, Grain::devices, nets);
  Network& network = wiring.network;
  network.reduce();

  std::vector<size_t> number(network.size());
  const auto add_to_net = [&](Node node) {
    std::vector<double>& shares = nets[wiring.net_of[node]].node_shares;
    number[node] = shares.size();
    shares.push_back(network.weight(node));
  };
  const std::vector<Node> roots = wiring.all_roots();
  for (const Node root : roots) add_to_net(root);
  for (Node node = 0; node < network.size(); ++node) {
    if (network.is_alive(node) && wiring.roots[wiring.net_of[node]] != node) add_to_net(node);
  }
  for (Node node = 0; node < network.size(); ++node) {
    if (!network.is_alive(node)) continue;
    for (const Network::Link& link : network.links(node)) {
      if (link.to > node)
        nets[wiring.net_of[node]].resistors.push_back({number[node], number[link.to], 1 / link.siemens});
    }
  }
  const std::vector<double> ohms = network.resistances_to(roots);
  for (NetParasitics& net : nets) {
    double total = 0;
    for (const double share : net.node_shares) total += share;
    for (double& share : net.node_shares)
      share = total > 0 ? share / total : 1 / static_cast<double>(net.node_shares.size());
    for (TerminalNode& terminal : net.terminals) {
      terminal.ohms = ohms[terminal.node];
      terminal.node = number[terminal.node];
    }
    std::ranges::sort(net.terminals, {},
                      [](const TerminalNode& t) { return std::pair(t.occurrence, t.role); });
  }
}

}  // namespace cairo
