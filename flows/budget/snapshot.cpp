#include "flows/budget/snapshot.hpp"

namespace cairo {

std::string Parasitic::label() const {
  if (kind == Parasitic::Kind::resistance) return fmt::format("R({})", other);
  if (kind == Parasitic::Kind::coupling) return fmt::format("C({}, {})", net, other);
  return fmt::format("{}({})", kind == Parasitic::Kind::ground ? "C" : "junction", net);
}

Parasitic coupling_between(const std::string& a, const std::string& b) {
  return {Parasitic::Kind::coupling, std::min(a, b), std::max(a, b)};
}

Snapshot::Snapshot(Result layout) : layout_(std::move(layout)), extracted_(extracted_from(layout_)) {
  for (const Occurrence& occurrence : extracted_.flat.occurrences) {
    if (!occurrence.cell->is_module) continue;
    for (const NetId net : occurrence.nets) nets_[extracted_.name(net)] = net;
  }
  const ByNet<std::vector<NamedTerminal>> terminals = named_terminals(extracted_);
  for (const auto& [name, id] : nets_) {
    const NetParasitics& own = extracted_.net(id);
    double to_ground = own.total_ff() + own.well_ff;
    for (const auto& [other, femtofarads] : own.coupling_ff) {
      if (other == extracted_.substrate || !nets_.contains(extracted_.name(other)) ||
          id == extracted_.substrate)
        continue;
      values_[coupling_between(name, extracted_.name(other))] = femtofarads;
      to_ground -= femtofarads;
    }
    if (id != extracted_.substrate) values_[{Parasitic::Kind::ground, name}] = std::max(0.0, to_ground);
    std::set<const TerminalNode*> seen;
    for (const NamedTerminal& terminal : terminals[id]) {
      if (terminal.is_dummy || terminal.pin == "b" || !seen.insert(terminal.node).second) continue;
      const std::string full_name = terminal.device + "." + terminal.pin;
      terminals_[full_name] = terminal.node;
      values_[{Parasitic::Kind::resistance, name, full_name}] = terminal.node->ohms;
    }
  }
  add_junctions();
}

void Snapshot::add_junctions() {
  EditableCircuit(extracted_).each_transistor([&](DrawnDevice& device, const Occurrence& occurrence) {
    for (const TerminalId side : {pin::drain, pin::source}) {
      const double area = (side == pin::drain ? device.drain : device.source).area_um2;
      if (area > 0 && device.nets[side] != device.nets[pin::bulk])
        values_[{Parasitic::Kind::junction, extracted_.name(occurrence.flat(device.nets[side]))}] += area;
    }
  });
}

ParasiticValues Snapshot::values_of(const ParasiticValues& known) const {
  ParasiticValues result;
  for (const auto& entry : known)
    result[entry.first] = values_.contains(entry.first) ? values_.at(entry.first) : 0;
  for (const auto& [parasitic, value] : values_) {
    if (parasitic.kind != Parasitic::Kind::coupling || known.contains(parasitic)) continue;
    for (const std::string& end : {parasitic.net, parasitic.other})
      result[{Parasitic::Kind::ground, end}] += value;
  }
  return result;
}

bool Snapshot::are_alike(const std::string& a, const std::string& b) const {
  std::map<std::tuple<const DeviceType*, Length, Length, size_t>, int> balance;
  for (const Drawn& drawn : drawn_elements(extracted_.flat)) {
    const Element& element = *extracted_.elements.at(drawn.name);
    for (const TerminalId position : drawn.device.nets.ids()) {
      const std::string& name = extracted_.name(drawn.occurrence->flat(drawn.device.nets[position]));
      const size_t role = element.kind == DeviceKind::mos ? position.index() % 2 : 0;
      balance[{element.type, element.total_width(), element.length, role}] += name == a   ? 1
                                                                              : name == b ? -1
                                                                                          : 0;
    }
  }
  return std::ranges::all_of(balance, [](const auto& entry) { return entry.second == 0; });
}

std::string Snapshot::netlist() const {
  return write_spice(extracted_, SpiceDetail::resistance_and_capacitance);
}

void Snapshot::add_to(EditableCircuit& copy, const Parasitic& parasitic, double added) const {
  const NetId id = nets_.at(parasitic.net);
  if (parasitic.kind == Parasitic::Kind::ground) copy.net(id).ground_ff += added;
  if (parasitic.kind == Parasitic::Kind::resistance)
    copy.add_resistance(id, *terminals_.at(parasitic.other), added);
  if (parasitic.kind == Parasitic::Kind::coupling) {
    const NetId other = nets_.at(parasitic.other);
    copy.set_coupling(id, other, extracted_.net(id).coupling_to(other) + added);
  }
  copy.each_transistor([&](DrawnDevice& device, const Occurrence& occurrence) {
    for (const TerminalId side : {pin::drain, pin::source}) {
      if (parasitic.kind != Parasitic::Kind::junction || occurrence.flat(device.nets[side]) != id) continue;
      const double growth = 1 + added / values_.at(parasitic);
      Junction& junction = side == pin::drain ? device.drain : device.source;
      junction = {junction.area_um2 * growth, junction.perimeter_um * growth};
    }
  });
}

std::string Snapshot::netlist_with(const ParasiticValues& additions) const {
  EditableCircuit copy(extracted_);
  for (const auto& [parasitic, added] : additions) add_to(copy, parasitic, added);
  return copy.spice(SpiceDetail::resistance_and_capacitance);
}

std::string Snapshot::netlist_without(const std::set<Parasitic>& dropped) const {
  EditableCircuit copy(extracted_);
  std::set<std::string> resistive;
  for (const auto& entry : values_) {
    const Parasitic& parasitic = entry.first;
    const NetId id = nets_.at(parasitic.net);
    if (!dropped.contains(parasitic)) {
      if (parasitic.kind == Parasitic::Kind::resistance) resistive.insert(parasitic.net);
    } else if (parasitic.kind == Parasitic::Kind::coupling) {
      copy.set_coupling(id, nets_.at(parasitic.other), 0);
    } else if (parasitic.kind == Parasitic::Kind::ground) {
      copy.net(id).ground_ff = copy.net(id).well_ff = 0;
      if (extracted_.substrate != no_net) copy.set_coupling(id, extracted_.substrate, 0);
    }
  }
  for (const auto& [name, id] : nets_) {
    if (!resistive.contains(name)) copy.drop_resistance(id);
  }
  return copy.spice(SpiceDetail::resistance_and_capacitance);
}

std::string Snapshot::nominal_netlist() const {
  EditableCircuit copy(extracted_);
  copy.drop_wiring();
  copy.drop_dummies();
  copy.each_transistor([&](DrawnDevice& device, const Occurrence& occurrence) {
    const Element& element = *extracted_.elements.at(occurrence.path + device.element);
    device.width = element.total_width();
    device.fingers = element.fingers * element.copies;
    device.drain = device.source = {};
  });
  return copy.spice(SpiceDetail::capacitance);
}

}  // namespace cairo
