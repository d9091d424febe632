#include "interpreter/route/antenna_risks.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/geometry/components.hpp"

namespace cairo {
namespace {

/// All of one net. Its routed wires come first.
struct NetMetal {
  std::vector<Shape> shapes;
  std::vector<Via> vias;
};

/// The nets whose routed wires alone come near the limit of their smallest gate. Most cells have none.
std::map<NetId, NetMetal> suspect_nets(const FlatLayout& flat, const Routing& routing, const Box& content,
                                       const Technology& tech) {
  std::map<NetId, double> smallest_um2;
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const DrawnDevice& device : occurrence.cell->devices) {
      if (device.type->kind != DeviceKind::mos || device.element.empty()) continue;
      const double area = device.width.um() * device.length.um();
      double& smallest =
          smallest_um2.try_emplace(occurrence.flat(device.nets[pin::gate]), area).first->second;
      smallest = std::min(smallest, area);
    }
  }
  std::map<NetId, NetMetal> suspects;
  for (const auto& [net, gate_um2] : smallest_um2) {
    if (net.index() >= routing.routes.size()) continue;
    const NetRoute& route = routing.routes[net];
    NetMetal metal{.vias = route.vias};
    double share = 0;
    for (const Wire& wire : route.wires) {
      Box box = wire.box();
      box[wire.axis()] = run_within(wire, content);
      metal.shapes.push_back({wire.layer, box});
      if (tech[wire.layer].antenna_ratio > 0)
        share += tech.antenna_load(wire.layer, box) / gate_um2 / tech[wire.layer].antenna_ratio;
    }
    if (share > 0.25) suspects[net] = std::move(metal);
  }
  return suspects;
}

/// Numbers the pieces that a net is in, once the layers up to `level` are made.
std::vector<size_t> islands_at(int level, const NetMetal& metal, const BoxIndex& index,
                               const Technology& tech) {
  Links links;
  index.pairs_within(0, [&](size_t i, size_t j) {
    if (metal.shapes[i].layer == metal.shapes[j].layer && tech[metal.shapes[i].layer].level <= level)
      links.emplace_back(i, j);
  });
  for (const Via& via : metal.vias) {
    const Cut& cut = tech.cut(via.cut);
    if (tech[cut.upper].level > level) continue;
    std::optional<size_t> first;
    index.touching(via.field, [&](size_t i) {
      if (metal.shapes[i].layer != cut.lower && metal.shapes[i].layer != cut.upper) return;
      if (!first) first = i;
      links.emplace_back(*first, i);
    });
  }
  return connected_components(metal.shapes.size(), links);
}

struct Island {
  double gate_um2 = 0;
  double metal = 0;
  bool has_diode = false;
};

std::vector<Island> add_up(LayerId layer, const NetMetal& metal, const std::vector<size_t>& island_of,
                           const Technology& tech) {
  std::vector<Island> islands(metal.shapes.size());
  for (size_t i = 0; i < metal.shapes.size(); ++i) {
    const Shape& shape = metal.shapes[i];
    Island& island = islands[island_of[i]];
    if (shape.role == Role::gate) island.gate_um2 += static_cast<double>(shape.box.area()) / 1e6;
    island.has_diode = island.has_diode || shape.role == Role::junction || shape.role == Role::tap;
    if (shape.layer == layer ||
        (tech.antenna_measure == AntennaMeasure::cumulative_area && tech.metal_number(shape.layer) > 0))
      island.metal += tech.antenna_load(shape.layer, shape.box);
  }
  return islands;
}

void add_risks(NetId net, bool is_port, const NetRoute& route, const NetMetal& metal, const Technology& tech,
               std::vector<AntennaRisk>& risks) {
  // The cell above cannot bridge a port's wires in here, so they must leave it room for its own.
  const double margin = is_port ? 0.5 : 0.9;
  const BoxIndex index = index_of(metal.shapes);
  for (int number = 2; number <= tech.top_routing_metal; ++number) {
    const LayerId layer = tech.metal(number);
    const std::vector<size_t> island_of = islands_at(tech[layer].level, metal, index, tech);
    const std::vector<Island> islands = add_up(layer, metal, island_of, tech);
    for (size_t i = 0; i < route.wires.size(); ++i) {
      const Island& island = islands[island_of[i]];
      const double limit = island.gate_um2 * tech[layer].antenna_limit(island.has_diode);
      if (route.wires[i].layer != layer || limit == 0 || island.metal < margin * limit) continue;
      const double per_um = tech.antenna_measure == AntennaMeasure::sidewall ? 2 * tech[layer].thickness_um
                                                                             : route.wires[i].width.um();
      risks.push_back(
          {net, i, Length::from_um(std::min(largest_length.um(), limit / per_um)), island.metal > limit});
    }
  }
}

}  // namespace

std::vector<AntennaRisk> find_antenna_risks(const FlatLayout& flat, const Routing& routing,
                                            const Box& content, const Technology& tech) {
  std::map<NetId, NetMetal> suspects = suspect_nets(flat, routing, content, tech);
  if (suspects.empty()) return {};
  for (const Occurrence& occurrence : flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      const auto suspect = suspects.find(shape.net);
      if (suspect != suspects.end() && tech[shape.layer].level >= 0) suspect->second.shapes.push_back(shape);
    });
    for (const Via& via : occurrence.cell->vias) {
      if (const auto suspect = suspects.find(occurrence.flat(via.net)); suspect != suspects.end())
        suspect->second.vias.push_back({via.cut, occurrence.transform(via.field)});
    }
  }
  std::vector<AntennaRisk> risks;
  for (const auto& [net, metal] : suspects)
    add_risks(net, net.index() < flat.occurrences.front().cell->port_count, routing.routes[net], metal, tech,
              risks);
  return risks;
}

}  // namespace cairo
