#include "interpreter/extract/supply_drop.hpp"

#include <algorithm>

#include "interpreter/extract/supply_straps.hpp"

namespace cairo {
namespace {

using Node = Network::Node;

/// Shares each device's current by area among its diffusions or heads, or all its pieces if it has neither.
void spread_loads(const SupplyLoads& loads, const std::vector<TerminalNode>& terminals,
                  const Network& network, std::vector<double>& amps) {
  std::map<OccurrenceId, std::vector<const TerminalNode*>> pieces;
  for (const TerminalNode& terminal : terminals) pieces[terminal.occurrence].push_back(&terminal);
  for (const auto& [occurrence, total] : loads.amps) {
    std::vector<const TerminalNode*>& own = pieces[occurrence];
    const auto is_idle = [](const TerminalNode* piece) {
      return piece->role == Role::gate || piece->role == Role::tap;
    };
    if (!std::ranges::all_of(own, is_idle)) std::erase_if(own, is_idle);
    const auto area = [&](const TerminalNode* piece) {
      return network.weight(static_cast<Node>(piece->node));
    };
    double whole = 0;
    for (const TerminalNode* piece : own) whole += area(piece);
    for (const TerminalNode* piece : own) amps[piece->node] += total * area(piece) / whole;
  }
}

SupplyDrop describe(const SupplyLoads& loads, const WiringNetwork& wiring,
                    const std::vector<TerminalNode>& terminals, const std::vector<double>& volts,
                    const std::vector<double>& ohms, const std::vector<WiringNetwork::Place>& straps) {
  SupplyDrop drop{loads.net, loads.total(), loads.is_estimated};
  std::map<OccurrenceId, SupplyDrop::Device> devices;
  for (const TerminalNode& terminal : terminals) {
    SupplyDrop::Device& device = devices[terminal.occurrence];
    device.volts = std::max(device.volts, std::abs(volts[terminal.node]));
    // Fixed artwork has no straps of cairo's: its pins are its terminals.
    if (terminal.role == Role::fixed) device.strap_ohms = std::max(device.strap_ohms, ohms[terminal.node]);
  }
  for (const WiringNetwork::Branch& branch : wiring.branches) {
    if (wiring.net_of[branch.from] != loads.net) continue;
    const CurrentDensity density{
        std::abs(volts[branch.from] - volts[branch.to]) * branch.siemens / branch.amps_limit, branch.layer,
        branch.at};
    if (density.share > drop.density.share) drop.density = density;
    const auto device = devices.find(branch.occurrence);
    if (device != devices.end() && density.share > device->second.density.share)
      device->second.density = density;
  }
  for (const WiringNetwork::Place& place : straps) {
    if (wiring.net_of[place.node] != loads.net) continue;
    double& worst = devices.at(place.occurrence).strap_ohms;
    worst = std::max(worst, ohms[place.node]);
  }
  for (auto& [id, device] : devices) {
    device.occurrence = id;
    device.amps = loads.amps.contains(id) ? std::abs(loads.amps.at(id)) : 0;
    drop.devices.push_back(device);
  }
  return drop;
}

}  // namespace

double SupplyLoads::total() const {
  std::array<double, 2> ways{};
  for (const auto& entry : amps) ways.at(entry.second > 0 ? 1 : 0) += std::abs(entry.second);
  return std::max(ways[0], ways[1]);
}

std::vector<SupplyDrop> solve_supplies(const FlatLayout& flat, const Technology& tech,
                                       const std::vector<SupplyLoads>& supplies) {
  if (supplies.empty()) return {};
  ByNet<bool> wanted(flat.nets.size());
  for (const SupplyLoads& loads : supplies) wanted[loads.net] = true;
  Parasitics nets(flat.nets.size());
  WiringNetwork wiring = wiring_network(Conductors(flat, tech, &wanted), flat, tech, Grain::pieces, nets);
  std::vector<double> amps(wiring.network.size());
  for (const SupplyLoads& loads : supplies)
    spread_loads(loads, nets[loads.net].terminals, wiring.network, amps);
  const auto [volts, ohms] = wiring.network.solve(wiring.all_roots(), amps);
  const std::vector<WiringNetwork::Place> straps = best_places_on_straps(flat, wiring, nets, ohms);

  std::vector<SupplyDrop> drops;
  for (const SupplyLoads& loads : supplies) {
    const std::vector<TerminalNode>& terminals = nets[loads.net].terminals;
    if (!terminals.empty()) drops.push_back(describe(loads, wiring, terminals, volts, ohms, straps));
  }
  return drops;
}

std::string device_name(const Occurrence& occurrence) {
  const std::vector<DrawnDevice>& devices = occurrence.cell->devices;
  const auto named =
      std::ranges::find_if(devices, [](const DrawnDevice& device) { return !device.element.empty(); });
  if (named != devices.end()) return occurrence.path + named->element;
  return occurrence.path +
         (occurrence.instance != nullptr ? occurrence.instance->name : occurrence.cell->name);
}

}  // namespace cairo
