#include "interpreter/route/antenna_risks.hpp"

#include <algorithm>

#include "interpreter/route/net_metal.hpp"

namespace cairo {
namespace {

/// The nets whose routed wires alone come near the limit of their smallest gate. Most cells have none.
/// The wires are each one's first shapes.
std::map<NetId, NetMetal> suspect_nets(const FlatLayout& flat, const Routing& routing, const Box& content,
                                       const Technology& tech) {
  std::map<NetId, double> smallest_um2;
  const auto note_gate = [&](NetId net, double um2) {
    double& smallest = smallest_um2.try_emplace(net, um2).first->second;
    smallest = std::min(smallest, um2);
  };
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const DrawnDevice& device : occurrence.cell->devices) {
      if (device.type->kind != DeviceKind::mos || device.element.empty()) continue;
      note_gate(occurrence.flat(device.nets[pin::gate]), device.width.um() * device.length.um());
    }
  }
  const std::vector<FixedPinLoad> fixed_pins = fixed_pin_loads(flat, tech);
  for (const FixedPinLoad& load : fixed_pins) {
    if (load.gate_um2 > 0) note_gate(load.net, load.gate_um2);
  }
  std::map<NetId, NetMetal> suspects;
  for (const auto& [net, gate_um2] : smallest_um2) {
    if (net == no_net || net.index() >= routing.routes.size()) continue;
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
  for (const FixedPinLoad& load : fixed_pins) {
    const auto suspect = suspects.find(load.net);
    if (suspect == suspects.end()) continue;
    suspect->second.fixed_pins[suspect->second.shapes.size()] = load;
    suspect->second.shapes.push_back({load.metal.layer, load.metal.box});
  }
  return suspects;
}

/// By island.
std::vector<double> loads_on(LayerId layer, const NetMetal& metal, const Islands& islands,
                             const Technology& tech) {
  std::vector<double> loads(islands.pieces.size());
  for (size_t i = 0; i < metal.shapes.size(); ++i) {
    const Shape& shape = metal.shapes[i];
    if (shape.layer == layer || (tech.antennas_add_up_at(layer) && tech.metal_number(shape.layer) > 0))
      loads[islands.of_shape[i]] += tech.antenna_load(shape.layer, shape.box);
  }
  return loads;
}

void add_risks(NetId net, bool is_port, const NetRoute& route, const NetMetal& metal, const Technology& tech,
               std::vector<AntennaRisk>& risks) {
  // The cell above cannot bridge a port's wires in here, so they must leave it room for its own.
  const double margin = is_port ? 0.5 : 0.9;
  const BoxIndex index = index_of(metal.shapes);
  for (int number = 2; number <= tech.top_routing_metal; ++number) {
    const LayerId layer = tech.metal(number);
    const Islands islands(tech[layer].level, metal, index, tech);
    const std::vector<double> loads = loads_on(layer, metal, islands, tech);
    for (size_t i = 0; i < route.wires.size(); ++i) {
      const Island& island = islands.pieces[islands.of_shape[i]];
      if (route.wires[i].layer != layer || island.gate_um2 == 0) continue;
      const double load = loads[islands.of_shape[i]];
      const double limit = island.gate_um2 * tech.antenna_limit(layer, island.diode_um2);
      if (load < margin * limit) continue;
      const double per_um = tech.antenna_measure == AntennaMeasure::sidewall ? 2 * tech[layer].thickness_um
                                                                             : route.wires[i].width.um();
      risks.push_back({net, i, Length::from_um(std::min(largest_length.um(), limit / per_um)), load > limit});
    }
  }
}

}  // namespace

std::vector<AntennaRisk> find_antenna_risks(const FlatLayout& flat, const Routing& routing,
                                            const Box& content, const Technology& tech) {
  std::map<NetId, NetMetal> suspects = suspect_nets(flat, routing, content, tech);
  if (suspects.empty()) return {};
  add_placed_metal(flat, tech, suspects);
  std::vector<AntennaRisk> risks;
  for (const auto& [net, metal] : suspects)
    add_risks(net, net.index() < flat.occurrences.front().cell->port_count, routing.routes[net], metal, tech,
              risks);
  return risks;
}

}  // namespace cairo
