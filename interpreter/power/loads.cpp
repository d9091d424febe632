#include "interpreter/power/loads.hpp"

#include <map>

namespace cairo {
namespace {

/// About what a transistor carries at the top of moderate inversion, where few analog ones are biased higher.
constexpr double estimated_amps_per_square = 5e-6;

/// The netlist's elements in each generated cell, on the nets of the module that holds it.
struct Origin {
  const Module* module;
  const Device* device;
};

std::map<const Cell*, Origin> origins_of_cells(const Assembly& assembly) {
  std::map<const Cell*, Origin> origins;
  const ByCell<Cell>& cells = assembly.layout.cells;
  for (const CellId id : cells.ids()) {
    const Module* module = assembly.modules[id];
    if (module == nullptr) continue;
    for (const InstanceId i : module->devices.ids()) {
      if (!module->devices[i].module)
        origins[&cells[cells[id].instances[i].cell]] = {module, &module->devices[i]};
    }
  }
  return origins;
}

/// Plus one if a transistor draws its current from the net, and minus one if it feeds it. Any other device is
/// taken to draw it.
template <class IsOnNet>
double direction_of(const Element& element, IsOnNet&& is_on_net) {
  if (element.kind != DeviceKind::mos) return std::ranges::any_of(element.nets, is_on_net) ? 1 : 0;
  const double downwards =
      (is_on_net(element.nets[pin::drain]) ? 1 : 0) - (is_on_net(element.nets[pin::source]) ? 1 : 0);
  return element.type->mos.p_channel ? -downwards : downwards;
}

}  // namespace

SupplyLoads loads_on(NetId net, double total_amps, const FlatLayout& flat, const Assembly& assembly) {
  const std::map<const Cell*, Origin> origins = origins_of_cells(assembly);
  SupplyLoads loads{net};
  std::map<OccurrenceId, double> squares;
  double all_squares = 0;
  double stated = 0;
  for (const OccurrenceId id : flat.occurrences.ids()) {
    const Occurrence& occurrence = flat.occurrences[id];
    const auto origin = origins.find(occurrence.cell);
    if (origin == origins.end() || std::ranges::count(occurrence.nets, net) == 0) continue;
    const ByNet<NetId>& ports = origin->second.device->nets;
    const auto is_on_net = [&](NetId in_module) {
      const auto port = std::ranges::find(ports, in_module);
      return port != ports.end() && occurrence.nets[NetId(port - ports.begin())] == net;
    };
    for (const size_t index : origin->second.device->elements) {
      const Element& element = origin->second.module->circuit.elements[index];
      const double direction = direction_of(element, is_on_net);
      if (direction == 0) continue;
      if (element.amps > 0) {
        loads.amps[id] += direction * element.amps;
        stated += element.amps;
      } else if (element.kind == DeviceKind::mos) {
        const double own = element.total_width().um() / element.length.um();
        squares[id] += direction * own;
        all_squares += own;
      }
    }
  }
  const bool has_a_remainder = total_amps > stated * (1 + 1e-9);
  for (const auto& [id, own] : squares)
    loads.amps[id] +=
        own * (has_a_remainder ? (total_amps - stated) / all_squares : estimated_amps_per_square);
  loads.is_estimated = stated == 0 && !has_a_remainder;
  return loads;
}

}  // namespace cairo
