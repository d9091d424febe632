#include "formats/netlists/editable_circuit.hpp"

namespace cairo {

EditableCircuit::EditableCircuit(const Extracted& source) : source_(source), nets_(source.nets) {
  for (const Occurrence& occurrence : source.flat.occurrences) {
    const Cell& cell = *occurrence.cell;
    cells_.push_back({.name = cell.name,
                      .nets = cell.nets,
                      .port_count = cell.port_count,
                      .global_count = cell.global_count,
                      .devices = cell.devices,
                      .black_box = cell.black_box,
                      .tied_ports = cell.tied_ports});
  }
}

void EditableCircuit::each_transistor(const std::function<void(DrawnDevice&, const Occurrence&)>& change) {
  for (const OccurrenceId index : cells_.ids()) {
    for (DrawnDevice& device : cells_[index].devices) {
      if (device.type->kind == DeviceKind::mos) change(device, source_.flat.occurrences[index]);
    }
  }
}

void EditableCircuit::drop_dummies() {
  for (Cell& cell : cells_)
    std::erase_if(cell.devices, [](const DrawnDevice& device) { return device.element.empty(); });
}

void EditableCircuit::drop_wiring() { nets_.assign(nets_.size(), {}); }

void EditableCircuit::drop_resistance(NetId id) {
  NetParasitics& own = net(id);
  own.node_shares = {1};
  own.resistors.clear();
  for (TerminalNode& terminal : own.terminals) terminal.node = 0;
}

void EditableCircuit::set_coupling(NetId a, NetId b, double femtofarads) {
  for (const std::pair<NetId, NetId>& ends : {std::pair{a, b}, {b, a}}) {
    std::vector<std::pair<NetId, double>>& couplings = net(ends.first).coupling_ff;
    std::erase_if(couplings, [&](const auto& entry) { return entry.first == ends.second; });
    if (femtofarads > 0) couplings.emplace_back(ends.second, femtofarads);
    std::ranges::sort(couplings);
  }
}

void EditableCircuit::add_resistance(NetId id, const TerminalNode& terminal, double ohms) {
  NetParasitics& own = net(id);
  if (own.node_shares.empty()) own.node_shares = {1};
  own.resistors.push_back({terminal.node, own.node_shares.size(), ohms});
  for (TerminalNode& other : own.terminals) {
    if (other.occurrence == terminal.occurrence && other.role == terminal.role)
      other.node = own.node_shares.size();
  }
  own.node_shares.push_back(0);
}

void EditableCircuit::keep_only_elements() {
  for (Cell& cell : cells_) cell.devices.clear();
  for (const Drawn& drawn : drawn_elements(source_.flat)) {
    const Cell& original = *drawn.occurrence->cell;
    DrawnDevice device = drawn.device;
    device.name = device.element;
    if (device.type->kind == DeviceKind::resistor) {
      // A chain's ends are the nets of its segments that lead out of the cell.
      std::vector<NetId> ends;
      for (const DrawnDevice& segment : original.devices) {
        for (const NetId end : {segment.nets[pin::first_end], segment.nets[pin::second_end]}) {
          if (segment.element == device.element && end.index() < original.port_count) ends.push_back(end);
        }
      }
      device.nets[pin::first_end] = std::ranges::min(ends);
      device.nets[pin::second_end] = std::ranges::max(ends);
    }
    Cell& cell = cells_[OccurrenceId(drawn.occurrence - source_.flat.occurrences.data())];
    cell.devices.push_back(std::move(device));
    if (drawn.merged) cell.devices.push_back(*drawn.merged);
  }
}

std::string EditableCircuit::spice(SpiceDetail detail) const {
  FlatLayout flat = source_.flat;
  for (const OccurrenceId index : cells_.ids()) flat.occurrences[index].cell = &cells_[index];
  return write_spice({source_.tech, flat, nets_, source_.substrate}, detail);
}

}  // namespace cairo
