#include "flows/draft/net_graph.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/filtered_graph.hpp>

#include "core/netlist/supply_names.hpp"
#include "core/text/strings.hpp"

namespace cairo {

/// The elements' vertices come first. An edge holds the terminal's position.
struct NetGraph::Graph
    : boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, TerminalId> {
  using adjacency_list::adjacency_list;
};

NetGraph::NetGraph(const Circuit& circuit, size_t named_ports)
    : circuit_(circuit),
      graph_(std::make_unique<Graph>(circuit.elements.size() + circuit.nets.size())),
      is_supply_(circuit.nets.size()) {
  for (size_t index = 0; index < circuit.elements.size(); ++index) {
    for (const TerminalId terminal : element(index).nets.ids()) {
      if (net(index, terminal) != no_net)
        boost::add_edge(index, circuit.elements.size() + net(index, terminal).index(), terminal, *graph_);
    }
  }
  find_supplies(std::min(named_ports, circuit.port_count));
}

NetGraph::~NetGraph() = default;

/// Bulks tell the supplies best. Names decide where a cell has only instances or passives on them.
void NetGraph::find_supplies(size_t named_ports) {
  std::array<int, 2> best{};
  for (const NetId port : IdRange<NetId>{0, named_ports}) {
    const std::string& name = circuit_.net_name(port);
    std::array<int, 2> score{names_a_ground(name) ? 1 : 0, names_a_power_supply(name) ? 1 : 0};
    const std::vector<Contact> users = contacts(port);
    for (const Contact& contact : users) {
      if (is_mos(contact.element) && contact.terminal == pin::bulk)
        score.at(element(contact.element).type->mos.p_channel ? 1 : 0) += 2;
    }
    // A signal that is only its own transistors' bulk is no supply.
    const auto is_a_drain = [&](const Contact& c) {
      return is_mos(c.element) && c.terminal == pin::drain && net(c.element, pin::bulk) != port;
    };
    if (!names_a_ground(name) && !names_a_power_supply(name) && std::ranges::any_of(users, is_a_drain) &&
        score[0] > 0)
      continue;
    // A ground that nothing is on yet may be there for a shield.
    if ((users.empty() && score[0] == 0) || score == std::array{0, 0}) continue;
    is_supply_[port] = true;
    const size_t kind = score[1] > score[0] ? 1 : 0;
    if (score.at(kind) <= best.at(kind)) continue;
    best.at(kind) = score.at(kind);
    (kind == 0 ? ground_ : power_) = port;
  }
}

std::vector<NetGraph::Contact> NetGraph::contacts(NetId net) const {
  std::vector<Contact> found;
  for (auto [edge, end] = boost::out_edges(circuit_.elements.size() + net.index(), *graph_); edge != end;
       ++edge)
    found.push_back({boost::target(*edge, *graph_), (*graph_)[*edge]});
  return found;
}

std::vector<size_t> NetGraph::neighbourhood(size_t element) const {
  const size_t count = circuit_.elements.size();
  const std::function<bool(size_t)> is_open = [&](size_t vertex) {
    return vertex < count || !is_supply_[NetId(vertex - count)];
  };
  const Graph::adjacency_list& whole = *graph_;
  const boost::filtered_graph signals(whole, boost::keep_all(), is_open);
  std::vector<size_t> reached;
  const auto record = boost::write_property(boost::identity_property_map(), std::back_inserter(reached),
                                            boost::on_discover_vertex());
  boost::breadth_first_search(signals, element, boost::visitor(boost::make_bfs_visitor(record)));
  std::erase_if(reached, [&](size_t vertex) { return vertex >= count; });
  return reached;
}

bool NetGraph::is_cascode(size_t transistor) const {
  if (!is_mos(transistor) || is_supply(net(transistor, pin::source))) return false;
  const std::vector<Contact> below = contacts(net(transistor, pin::source));
  const auto count = [&](TerminalId terminal) {
    return std::ranges::count_if(below, [&](const Contact& c) {
      return is_mos(c.element) && c.terminal == terminal &&
             element(c.element).type->mos.p_channel == element(transistor).type->mos.p_channel &&
             (terminal == pin::source || is_supply(net(c.element, pin::source)));
    });
  };
  return count(pin::source) == 1 && count(pin::drain) > 0;
}

bool are_alike(const Element& a, const Element& b) {
  const auto facts = [](const Element& e) {
    return std::tie(e.kind, e.type, e.length, e.value, e.definition, e.arguments);
  };
  return facts(a) == facts(b) && equal_ignoring_case(a.cell, b.cell) && a.nets.size() == b.nets.size() &&
         a.total_width() == b.total_width() && (a.kind == DeviceKind::mos || a.copies == b.copies);
}

}  // namespace cairo
