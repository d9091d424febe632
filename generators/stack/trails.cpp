#include "generators/stack/trails.hpp"

#include <algorithm>

#include "core/geometry/components.hpp"
#include "core/numeric/random.hpp"

namespace cairo {
namespace {

/// An odd number of one transistor's fingers, which lead from its drain to its source. With none, it is a
/// break in the diffusion.
struct Edge {
  size_t a = 0;
  size_t b = 0;
  size_t element = 0;
  int fingers = 0;
  bool used = false;
};

double weight_of(const Request& request, NetId net) {
  if (net == request.elements[0].nets[pin::bulk]) return 0.02;
  return request.net(net).is_critical ? 1 : 0.05;
}

std::vector<Edge> channels(const Request& request, const std::vector<Fingering>& fingerings) {
  std::vector<Edge> edges;
  for (size_t i = 0; i < fingerings.size(); ++i) {
    const ByTerminal<NetId>& nets = request.elements[i].nets;
    Edge edge{nets[pin::drain].index(), nets[pin::source].index(), i, fingerings[i].fingers};
    if (edge.fingers % 2 == 0) {
      edges.push_back({edge.a, edge.b, i, edge.fingers / 2 | 1});
      edge.fingers -= edges.back().fingers;
    }
    edges.push_back(edge);
  }
  return edges;
}

/// Ties every end of a trail to one extra vertex, so that a single closed walk covers all. A trail must end
/// on each net of odd degree; a closed one is opened at the net that minds least.
void add_breaks(const Request& request, std::vector<Edge>& edges) {
  const size_t outside = request.nets.size();
  std::vector<int> degree(outside);
  Links links;
  for (const Edge& edge : edges) {
    ++degree[edge.a];
    ++degree[edge.b];
    links.emplace_back(edge.a, edge.b);
  }
  const std::vector<size_t> component = connected_components(outside, links);
  std::vector<bool> is_open(outside);
  std::vector<size_t> ends;
  for (size_t net = 0; net < outside; ++net) {
    if (degree[net] > 0) ends.push_back(net);
    if (degree[net] % 2 == 0) continue;
    edges.push_back({net, outside});
    is_open[component[net]] = true;
  }
  std::ranges::stable_sort(ends, {}, [&](size_t net) { return weight_of(request, NetId(net)); });
  for (const size_t net : ends) {
    if (is_open[component[net]]) continue;
    edges.insert(edges.end(), 2, {net, outside});
    is_open[component[net]] = true;
  }
}

/// It keeps a transistor's fingers together, and then gates on one net.
Edge* next_edge(const Request& request, std::vector<Edge>& edges, size_t at, const Edge& last) {
  const auto gate = [&](const Edge& edge) { return request.elements[edge.element].nets[pin::gate]; };
  const auto rank = [&](const Edge& edge) {
    if (edge.fingers == 0 || last.fingers == 0) return edge.fingers == 0 ? 3 : 2;
    return edge.element == last.element ? 0 : gate(edge) == gate(last) ? 1 : 2;
  };
  Edge* best = nullptr;
  for (Edge& edge : edges) {
    if (!edge.used && (edge.a == at || edge.b == at) && (best == nullptr || rank(edge) < rank(*best)))
      best = &edge;
  }
  return best;
}

}  // namespace

std::vector<Finger> chain_fingers(const Request& request, const std::vector<Fingering>& fingerings,
                                  unsigned variant) {
  std::vector<Edge> edges = channels(request, fingerings);
  add_breaks(request, edges);
  if (variant > 0) SeededRandom(variant).shuffle(edges);

  // Hierholzer's walk. Edges come off the stack in order, each from its `b` to its `a`.
  std::vector<Finger> fingers;
  for (std::vector<Edge> walk{{0, request.nets.size()}}; !walk.empty();) {
    const Edge last = walk.back();
    if (Edge* edge = next_edge(request, edges, last.b, last)) {
      edge->used = true;
      walk.push_back({last.b, edge->a == last.b ? edge->b : edge->a, edge->element, edge->fingers});
      continue;
    }
    walk.pop_back();
    Finger finger{last.element, NetId(last.b), NetId(last.a), fingerings[last.element].width};
    for (int i = 0; i < last.fingers; ++i, std::swap(finger.left, finger.right)) fingers.push_back(finger);
  }
  return fingers;
}

std::vector<Finger> chain_fingers_both_ways(const Request& request, const std::vector<Fingering>& fingerings,
                                            unsigned variant) {
  std::vector<Fingering> halves = fingerings;
  for (Fingering& half : halves) half.fingers /= 2;
  std::vector<Finger> fingers = chain_fingers(request, halves, variant);
  for (size_t i = fingers.size(); i-- > 0;)
    fingers.push_back({fingers[i].element, fingers[i].right, fingers[i].left, fingers[i].width});
  return fingers;
}

double diffusion_cost(const Request& request, const std::vector<Finger>& fingers) {
  constexpr double at_an_end = 1.3;
  double cost = 0;
  for (size_t i = 0; i < fingers.size(); ++i) {
    const Finger& finger = fingers[i];
    const bool shares_left = i > 0 && fingers[i - 1].right == finger.left;
    const bool shares_right = i + 1 < fingers.size() && fingers[i + 1].left == finger.right;
    cost += finger.width.um() * ((shares_left ? 0.5 : at_an_end) * weight_of(request, finger.left) +
                                 (shares_right ? 0.5 : at_an_end) * weight_of(request, finger.right));
  }
  return cost;
}

}  // namespace cairo
