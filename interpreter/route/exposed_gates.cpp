#include "interpreter/route/exposed_gates.hpp"

#include <algorithm>

#include "interpreter/route/net_metal.hpp"

namespace cairo {
namespace {

/// A cure aims this far under the limit, since the wires change when the cell is placed again.
constexpr double headroom = 1.5;
/// Past this, a diode would load its net more than the wire that it makes up for.
constexpr double largest_diode_um2 = 16;

double cut_um2(const Via& via, const Technology& tech) {
  const CutArray cuts(tech.cut(via.cut), via.field, tech.grid);
  return static_cast<double>(cuts.count() * cuts.first.area()) / 1e6;
}

/// The nets that would be over a limit if all their metal hung on their smallest gate. Most have far less.
std::map<NetId, NetMetal> suspect_nets(const FlatLayout& flat, const Technology& tech) {
  ByNet<double> share_um2(flat.nets.size());
  ByNet<double> smallest_um2(flat.nets.size(), std::numeric_limits<double>::infinity());
  ByLayer<double> weights;
  for (const LayerId id : tech.layers.ids()) weights.push_back(1 / tech.antenna_limit(id, 0));
  for (const Occurrence& occurrence : flat.occurrences) {
    const Cell& cell = *occurrence.cell;
    ByNet<double> gate_um2(cell.nets.size());
    const auto add = [&](LayerId layer, const Box& box, NetId net) {
      if (net != no_net && tech.metal_number(layer) > 0)
        share_um2[occurrence.flat(net)] += weights[layer] * tech.antenna_load(layer, box);
    };
    for (const Shape& shape : cell.shapes) {
      add(shape.layer, shape.box, shape.net);
      if (shape.role == Role::gate && shape.net != no_net)
        gate_um2[shape.net] += static_cast<double>(shape.box.area()) / 1e6;
    }
    for (const Wire& wire : cell.wires) add(wire.layer, wire.box(), wire.net);
    for (const Via& via : cell.vias) {
      const Cut& cut = tech.cut(via.cut);
      if (via.net != no_net && weights[cut.layer] > 0 && tech.metal_number(cut.lower) > 0)
        share_um2[occurrence.flat(via.net)] += weights[cut.layer] * cut_um2(via, tech);
    }
    for (const NetId net : gate_um2.ids()) {
      double& smallest = smallest_um2[occurrence.flat(net)];
      if (gate_um2[net] > 0) smallest = std::min(smallest, gate_um2[net]);
    }
  }
  std::map<NetId, NetMetal> suspects;
  for (const NetId net : share_um2.ids()) {
    if (share_um2[net] > smallest_um2[net]) suspects[net] = {};
  }
  return suspects;
}

/// Follows one net up through the metals.
class NetSurvey {
 public:
  NetSurvey(NetId net, const NetMetal& metal, const Technology& tech, std::vector<ExposedGate>& found)
      : net_(net), metal_(metal), tech_(tech), index_(index_of(metal.shapes)), found_(found) {}

  void run() {
    Ratios by_metal;
    Ratios by_cuts;
    for (const LayerId layer : tech_.metals) {
      if (std::ranges::count(metal_.shapes, layer, &Shape::layer) == 0) continue;
      const Islands islands(tech_[layer].level, metal_, index_, tech_);
      if (!tech_.antennas_add_up_at(layer)) by_metal = by_cuts = {};
      check(layer, metal_loads(layer, islands), islands, by_metal);
      if (const CutId cut = tech_.cut_above(layer); cut != no_cut)
        check(tech_.cut(cut).layer, cut_loads(layer, islands), islands, by_cuts);
    }
  }

 private:
  using Ratios = std::map<size_t, double>;  ///< By gate.
  using Loads = std::map<size_t, double>;   ///< By island.

  Loads metal_loads(LayerId layer, const Islands& islands) const {
    std::map<size_t, std::vector<Box>> boxes;
    for (size_t i = 0; i < index_.size(); ++i) {
      const size_t island = islands.of_shape[i];
      if (metal_.shapes[i].layer == layer && islands.pieces[island].gate_um2 > 0)
        boxes[island].push_back(index_[i]);
    }
    Loads loads;
    for (const auto& [island, own] : boxes) loads[island] = tech_.antenna_load(layer, own);
    return loads;
  }

  Loads cut_loads(LayerId lower, const Islands& islands) const {
    Loads loads;
    for (const Via& via : metal_.vias) {
      if (tech_.cut(via.cut).lower != lower) continue;
      std::optional<size_t> island;
      index_.touching(via.field, [&](size_t i) {
        if (metal_.shapes[i].layer == lower) island = islands.of_shape[i];
      });
      if (island) loads[*island] += cut_um2(via, tech_);
    }
    return loads;
  }

  void check(LayerId layer, const Loads& loads, const Islands& islands, Ratios& ratios) {
    for (const auto& [gate, device] : metal_.gates) {
      const auto load = loads.find(islands.of_shape[gate]);
      if (load == loads.end()) continue;
      const Island& island = islands.pieces[load->first];
      const double ratio = ratios[gate] += load->second / island.gate_um2;
      if (ratio <= tech_.antenna_limit(layer, island.diode_um2)) continue;
      // What saves a gate here also lies on it at the levels above, so it only has to grow for those.
      const auto earlier = std::ranges::find(
          listed_, load->first, [&](const auto& entry) { return islands.of_shape[entry.first]; });
      const size_t position = earlier != listed_.end() ? earlier->second : found_.size();
      if (earlier == listed_.end()) {
        listed_[gate] = position;
        found_.push_back({device, net_});
      }
      add_cure(found_[position], layer, headroom * ratio, island, is_tapped(load->first, islands));
    }
  }

  bool is_tapped(size_t island, const Islands& islands) const {
    for (size_t i = 0; i < index_.size(); ++i) {
      if (metal_.shapes[i].role == Role::tap && islands.of_shape[i] == island) return true;
    }
    return false;
  }

  void add_cure(ExposedGate& gate, LayerId layer, double ratio, const Island& island,
                bool is_a_supply) const {
    if (is_a_supply && gate.more_diode_um2 == 0) {
      const double excess = ratio / tech_.antenna_limit(layer, island.diode_um2);
      gate.more_gate_um2 = std::max(gate.more_gate_um2, (excess - 1) * island.gate_um2);
      return;
    }
    const auto limit_with = [&](double um2) { return tech_.antenna_limit(layer, island.diode_um2 + um2); };
    const double best = limit_with(largest_diode_um2);
    if (gate.more_gate_um2 > 0 || headroom * best < ratio) return;
    double um2 = largest_diode_um2;
    for (int step = 0; step < 6 && limit_with(um2 / 2) >= std::min(ratio, best); ++step) um2 /= 2;
    gate.more_diode_um2 = std::max(gate.more_diode_um2, um2);
  }

  NetId net_;
  const NetMetal& metal_;
  const Technology& tech_;
  BoxIndex index_;
  std::vector<ExposedGate>& found_;
  std::map<size_t, size_t> listed_;  ///< From a gate to its entry.
};

}  // namespace

std::vector<ExposedGate> find_exposed_gates(const FlatLayout& flat, const Technology& tech) {
  std::map<NetId, NetMetal> suspects = suspect_nets(flat, tech);
  if (suspects.empty()) return {};
  add_placed_metal(flat, tech, suspects);
  std::vector<ExposedGate> found;
  for (const auto& [net, metal] : suspects) NetSurvey(net, metal, tech, found).run();
  return found;
}

}  // namespace cairo
