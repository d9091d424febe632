#include "interpreter/protections.hpp"

#include <algorithm>

namespace cairo {
namespace {

/// Null for an instance that is no module's device.
const Module* module_holding(const Instance* instance, const Assembly& assembly) {
  for (const CellId id : assembly.layout.cells.ids()) {
    for (const Instance& own : assembly.layout.cells[id].instances) {
      if (&own == instance) return assembly.modules[id];
    }
  }
  return nullptr;
}

}  // namespace

bool add_protections(const Interpretation& layout, const std::vector<ExposedGate>& exposed,
                     std::vector<GateProtection>& protections) {
  // The uses of one module, and the two nets of a mirrored pair, get the largest cure that any of them needs.
  std::map<std::tuple<std::string, std::string, std::string>, GateProtection> wanted;
  for (const ExposedGate& gate : exposed) {
    const Occurrence& device = layout.flat.occurrences[gate.device];
    const Module* module = module_holding(device.instance, layout.assembly);
    const NetId port(std::ranges::find(device.nets, gate.net) - device.nets.begin());
    if (module == nullptr || !device.instance->nets.has(port) ||
        gate.more_diode_um2 + gate.more_gate_um2 == 0)
      return false;
    const Circuit& circuit = module->circuit;
    const NetId net = device.instance->nets[port];
    const NetId mirror = module->intent(net).mirror;
    const bool is_paired = module->is_paired(net);
    GateProtection& protection =
        wanted
            .try_emplace({circuit.name, is_paired ? "" : device.instance->name,
                          circuit.net_name(is_paired ? std::min(net, mirror) : net)},
                         GateProtection{circuit.name, device.instance->name, circuit.net_name(net)})
            .first->second;
    protection.diode_um2 = std::max(protection.diode_um2, gate.more_diode_um2);
    protection.gate_um2 = std::max(protection.gate_um2, gate.more_gate_um2);
  }
  for (const auto& [key, more] : wanted) {
    const GateProtection& next = more;
    const auto earlier = std::ranges::find_if(protections, [&](const GateProtection& p) {
      return p.circuit == next.circuit && p.device == next.device && p.net == next.net &&
             (p.gate_um2 > 0) == (next.gate_um2 > 0);
    });
    if (earlier == protections.end()) {
      protections.push_back(next);
    } else {
      earlier->diode_um2 += next.diode_um2;
      earlier->gate_um2 += next.gate_um2;
    }
  }
  return true;
}

}  // namespace cairo
