#include "flows/draft/symmetry.hpp"

#include <algorithm>

namespace cairo {
namespace {

using Kind = MatchedPair::Kind;
using PortPairs = std::map<size_t, std::vector<NetPair>>;

/// The pairs found so far. It is copied to try a doubtful start.
class Matching {
 public:
  Matching(const NetGraph& graph, const PortPairs& ports)
      : graph_(&graph),
        ports_(&ports),
        partner_(graph.circuit().elements.size()),
        image_(graph.circuit().nets.size(), no_net) {}

  std::vector<MatchedPair> devices;
  std::vector<NetPair> nets;

  bool is_paired(size_t element) const { return partner_[element].has_value(); }

  Kind kind_of(size_t a, size_t b) const {
    if (!graph_->is_mos(a) || net(a, pin::gate) == net(b, pin::gate) ||
        net(a, pin::drain) == net(b, pin::drain))
      return Kind::other;
    if (net(a, pin::gate) == net(b, pin::drain) && net(b, pin::gate) == net(a, pin::drain))
      return Kind::cross_coupled;
    return net(a, pin::source) == net(b, pin::source) && !graph_->is_supply(net(a, pin::source))
               ? Kind::differential
               : Kind::other;
  }

  /// Pairs two elements and everything that follows from them, if they agree with what is known.
  bool start_from(size_t left, size_t right) {
    if (is_paired(left) || is_paired(right)) return false;
    if (!agreement(left, right)) {
      // Feedback straight to one gate leaves a differential pair with no symmetric nets.
      if (kind_of(left, right) == Kind::differential) record(left, right);
      return is_paired(left);
    }
    size_t next = nets.size();
    for (join(left, right); next < nets.size(); ++next) follow(NetPair(nets[next]));
    return true;
  }

  /// Every terminal on either net has its image on the other.
  bool is_exact(const NetPair& pair) const {
    const std::vector<NetGraph::Contact> on_left = graph_->contacts(pair.left);
    return on_left.size() == graph_->contacts(pair.right).size() &&
           graph_->circuit().is_port(pair.left) == graph_->circuit().is_port(pair.right) &&
           std::ranges::all_of(on_left, [&](const NetGraph::Contact& c) {
             const std::optional<size_t> partner = partner_[c.element];
             return partner && net(*partner, facing_terminal(c.element, *partner, c.terminal)) == pair.right;
           });
  }

 private:
  NetId net(size_t element, TerminalId terminal) const { return graph_->net(element, terminal); }
  NetId& image(NetId id) { return image_[id]; }

  TerminalId facing_terminal(size_t element, size_t partner, TerminalId terminal) const {
    if (element != partner) return terminal;
    for (const NetPair& ports : ports_->at(element)) {
      if (terminal_of(ports.left) == terminal) return terminal_of(ports.right);
      if (terminal_of(ports.right) == terminal) return terminal_of(ports.left);
    }
    return terminal;
  }

  /// How many terminals confirm the pair; nothing if one contradicts it. A gate that both share never does,
  /// as in the mirror that loads a differential pair.
  std::optional<int> agreement(size_t a, size_t b) {
    std::map<NetId, NetId> proposed;
    const auto known = [&](NetId id) { return proposed.contains(id) ? proposed[id] : image(id); };
    int confirmed = 0;
    for (const TerminalId terminal : graph_->element(a).nets.ids()) {
      const NetId x = net(a, terminal);
      const NetId y = net(b, facing_terminal(a, b, terminal));
      if (x == y && (graph_->is_supply(x) || (graph_->is_mos(a) && terminal == pin::gate))) {
        ++confirmed;
        continue;
      }
      if (graph_->is_supply(x) || graph_->is_supply(y)) return std::nullopt;
      if (known(x) != y && (known(x) != no_net || known(y) != no_net)) return std::nullopt;
      confirmed += x == y || image(x) == y ? 1 : 0;
      proposed[x] = y;
      proposed[y] = x;
    }
    return std::ranges::any_of(proposed, [](const auto& entry) { return entry.first != entry.second; })
               ? std::optional(confirmed)
               : std::nullopt;
  }

  void record(size_t left, size_t right) {
    partner_[left] = right;
    partner_[right] = left;
    devices.push_back({left, right, kind_of(left, right)});
  }

  void join(size_t left, size_t right) {
    record(left, right);
    const auto link = [&](NetId x, NetId y) {
      if (x == y || image(x) != no_net) return;
      image(x) = y;
      image(y) = x;
      nets.push_back({x, y});
    };
    if (left == right) {
      for (const NetPair& ports : ports_->at(left))
        link(net(left, terminal_of(ports.left)), net(left, terminal_of(ports.right)));
      return;
    }
    for (const TerminalId terminal : graph_->element(left).nets.ids())
      link(net(left, terminal), net(right, terminal));
  }

  /// Channels go first, since a device belongs on the side where its current flows.
  void follow(const NetPair& pair) {
    std::vector<NetGraph::Contact> on_left = graph_->contacts(pair.left);
    std::stable_partition(on_left.begin(), on_left.end(), [&](const NetGraph::Contact& c) {
      return !graph_->is_mos(c.element) || c.terminal != pin::gate;
    });
    for (const NetGraph::Contact& own : on_left) {
      if (is_paired(own.element)) continue;
      std::optional<size_t> best;
      int most = -1;
      for (const NetGraph::Contact& other : graph_->contacts(pair.right)) {
        if (other.terminal != own.terminal || other.element == own.element || is_paired(other.element) ||
            !are_alike(graph_->element(own.element), graph_->element(other.element)))
          continue;
        if (const int score = agreement(own.element, other.element).value_or(-1); score > most) {
          most = score;
          best = other.element;
        }
      }
      if (!best) continue;
      const bool drains_on_the_right =
          graph_->is_mos(own.element) &&
          std::ranges::count(nets, net(own.element, pin::drain), &NetPair::right) > 0;
      drains_on_the_right ? join(*best, own.element) : join(own.element, *best);
    }
  }

  const NetGraph* graph_;
  const PortPairs* ports_;
  std::vector<std::optional<size_t>> partner_;
  ByNet<NetId> image_;
};

struct Seed {
  int rank = 0;  ///< The surest first.
  size_t left = 0;
  size_t right = 0;
};
constexpr int doubtful = 3;

/// Its gate is a port that drives nothing but gates like its own, which a logic input does not.
bool is_an_input(const NetGraph& graph, size_t element) {
  const NetId gate = graph.net(element, pin::gate);
  return graph.circuit().is_port(gate) &&
         std::ranges::all_of(graph.contacts(gate), [&](const NetGraph::Contact& c) {
           return c.terminal == pin::gate && graph.element(c.element).type == graph.element(element).type;
         });
}

std::vector<Seed> find_seeds(const NetGraph& graph, const Matching& matching, const PortPairs& ports) {
  const Circuit& circuit = graph.circuit();
  std::vector<Seed> seeds;
  for (const auto& entry : ports) seeds.push_back({0, entry.first, entry.first});
  for (size_t a = 0; a < circuit.elements.size(); ++a) {
    for (size_t b = a + 1; b < circuit.elements.size(); ++b) {
      if (!are_alike(graph.element(a), graph.element(b))) continue;
      const Kind kind = matching.kind_of(a, b);
      const bool has_inputs = graph.is_mos(a) && graph.net(a, pin::gate) != graph.net(b, pin::gate) &&
                              is_an_input(graph, a) && is_an_input(graph, b);
      if (kind != Kind::other) {
        seeds.push_back({kind == Kind::cross_coupled ? 2 : has_inputs ? 0 : 1, a, b});
      } else if (has_inputs || graph.element(a).kind == DeviceKind::cell) {
        seeds.push_back({doubtful, a, b});
      }
    }
  }
  std::ranges::stable_sort(seeds, {}, &Seed::rank);
  return seeds;
}

}  // namespace

Symmetry discover_symmetry(const NetGraph& graph, const PortPairs& symmetric_ports) {
  constexpr int most_doubtful_tries = 2000;
  Matching matching(graph, symmetric_ports);
  std::pair<size_t, size_t> axis_devices;
  std::pair<size_t, size_t> axis_nets;
  int tries = 0;
  for (const Seed& seed : find_seeds(graph, matching, symmetric_ports)) {
    if (matching.is_paired(seed.left) || matching.is_paired(seed.right) ||
        (seed.rank == doubtful && ++tries > most_doubtful_tries))
      continue;
    Matching trial = matching;
    if (!trial.start_from(seed.left, seed.right)) continue;
    const auto new_nets = trial.nets.begin() + static_cast<ptrdiff_t>(matching.nets.size());
    // Any two equal devices look like a pair at first. They are one if all that follows from it fits.
    if (seed.rank == doubtful &&
        !std::all_of(new_nets, trial.nets.end(), [&](const NetPair& pair) { return trial.is_exact(pair); }))
      continue;
    if (trial.devices.size() - matching.devices.size() > axis_devices.second - axis_devices.first) {
      axis_devices = {matching.devices.size(), trial.devices.size()};
      axis_nets = {matching.nets.size(), trial.nets.size()};
    }
    matching = std::move(trial);
  }
  Symmetry symmetry{matching.devices};
  for (size_t i = axis_devices.first; i < axis_devices.second; ++i) symmetry.devices[i].is_on_the_axis = true;
  for (size_t i = axis_nets.first; i < axis_nets.second; ++i) {
    if (matching.is_exact(matching.nets[i])) symmetry.nets.push_back(matching.nets[i]);
  }
  return symmetry;
}

}  // namespace cairo
