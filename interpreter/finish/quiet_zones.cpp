#include "interpreter/finish/quiet_zones.hpp"

#include <algorithm>

namespace cairo {
namespace {

void add_matched_devices(const Module& module, const Occurrence& occurrence, const ByCell<Cell>& cells,
                         std::vector<Box>& zones) {
  const auto add = [&](InstanceId id) {
    const Instance& instance = occurrence.cell->instances[id];
    zones.push_back(occurrence.transform(instance.transform(cells[instance.cell].box)));
  };
  for (const InstanceId id : module.devices.ids()) {
    const Device& device = module.devices[id];
    if (device.twin) add(*device.twin);
    if (device.twin || (device.kind != nullptr && device.kind->matches)) add(id);
  }
}

void mark_quiet_nets(const Module& module, const Occurrence& occurrence, ByNet<bool>& is_quiet) {
  for (const Device& device : module.devices) {
    if (device.kind == nullptr || !device.kind->matches) continue;
    for (const size_t position : device.elements) {
      const Element& element = module.circuit.elements[position];
      if (element.kind != DeviceKind::mos) continue;
      const NetId gate = element.nets[pin::gate];
      if (module.intent(gate).net_class != NetClass::supply) is_quiet[occurrence.flat(gate)] = true;
    }
  }
  for (const NetId net : module.intents.ids()) {
    const NetIntent& intent = module.intent(net);
    if (intent.net_class == NetClass::sensitive || intent.shield != no_net || intent.max_farads ||
        !intent.pair_bounds.empty() || module.is_paired(net))
      is_quiet[occurrence.flat(net)] = true;
    for (const PairBound& bound : intent.pair_bounds) {
      if (bound.is_mismatch) is_quiet[occurrence.flat(bound.other)] = true;
    }
  }
}

}  // namespace

std::vector<Box> quiet_zones(const Assembly& assembly, const FlatLayout& flat, const Technology& tech) {
  const ByCell<Cell>& cells = assembly.layout.cells;
  std::vector<Box> zones;
  ByNet<bool> is_quiet(flat.nets.size());
  for (const Occurrence& occurrence : flat.occurrences) {
    const Cell& cell = *occurrence.cell;
    if (const Module* module = assembly.modules[CellId(&cell - cells.data())]) {
      add_matched_devices(*module, occurrence, cells, zones);
      mark_quiet_nets(*module, occurrence, is_quiet);
    }
    const auto is_a_transistor = [](const DrawnDevice& device) {
      return device.type->kind == DeviceKind::mos;
    };
    if (cell.black_box || !std::ranges::all_of(cell.devices, is_a_transistor))
      zones.push_back(occurrence.transform(cell.box));
    for (const KeepOut& keep_out : cell.keep_outs) {
      if (keep_out.kind != KeepOut::Kind::avoid) zones.push_back(occurrence.transform(keep_out.box));
    }
  }
  for (const Occurrence& occurrence : flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.net != no_net && is_quiet[shape.net] && tech[shape.layer].level >= 0)
        zones.push_back(shape.box);
    });
  }
  return zones;
}

}  // namespace cairo
