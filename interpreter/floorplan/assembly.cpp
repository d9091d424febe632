#include "interpreter/floorplan/assembly.hpp"

#include <algorithm>

#include "core/layout/flatten.hpp"
#include "core/text/strings.hpp"

namespace cairo {

AssemblyBuilder::AssemblyBuilder(const Technology& tech, const Module& top)
    : tech_(tech), top_(top), names_{lower_case(top.circuit.name)} {}

AssemblyBuilder::Key AssemblyBuilder::key_of(const Device& device, size_t shape) {
  return {device.module ? static_cast<const void*>(device.module.get()) : device.generator.get(), shape};
}

std::optional<CellId> AssemblyBuilder::find(const Device& device, size_t shape) const {
  const auto known = made_.find(key_of(device, shape));
  return known == made_.end() ? std::nullopt : std::optional(known->second);
}

CellId AssemblyBuilder::add_cell(Cell cell, const std::string& name, const Module* module) {
  cell.name = plain_name(name);
  for (int copy = 2; !names_.insert(lower_case(cell.name)).second; ++copy)
    cell.name = fmt::format("{}_{}", plain_name(name), copy);
  result_.modules.push_back(module);
  return result_.layout.cells.add(std::move(cell));
}

CellId AssemblyBuilder::add_device(const Module& parent, const Device& device, size_t shape) {
  Cell cell = device.generator->draw(shape);
  for (DrawnDevice& drawn : cell.devices) {
    if (device.is_dummy) drawn.element.clear();
  }
  const std::vector<const Cell*> parts = device.generator->parts();
  for (Instance& instance : cell.instances) {
    const Cell* part = parts[instance.cell.index()];
    if (!made_.contains({part, 0})) made_[{part, 0}] = add_cell(*part, part->name, nullptr);
    instance.cell = made_[{part, 0}];
  }
  return add_cell(std::move(cell), parent.circuit.name + "_" + device.name, nullptr);
}

CellId AssemblyBuilder::add_module(Cell cell, const Module& module) {
  return add_cell(std::move(cell), module.circuit.name, &module);
}

Cell AssemblyBuilder::placed_cell(const Floorplan& plan, const Placement& placement,
                                  const ByInstance<CellId>& device_cells) {
  const Module& module = plan.module();
  const Circuit& circuit = module.circuit;
  Cell cell{.is_module = true,
            .box = placement.abutments[module.root],
            .nets = circuit.nets,
            .port_count = circuit.port_count,
            .global_count = circuit.port_count - circuit.declared_port_count,
            .shapes = placement.wells,
            .where = module.where};
  for (const InstanceId i : module.devices.ids()) {
    const Device& device = module.devices[i];
    cell.instances.push_back(
        {device.name, device_cells[i], placement.transforms[i], device.nets, device.where});
  }
  for (NodeId id = 0; id < module.nodes.size(); ++id) {
    const std::optional<GuardRing>& ring = plan.spacing()[id].ring;
    if (!ring) continue;
    const Node& node = module.nodes[id];
    const CellId index =
        add_cell(ring->draw(placement.boxes[id].grown(-ring->margin()), circuit.net_name(node.ring)),
                 circuit.name + "_ring", nullptr);
    cell.instances.push_back({cells()[index].name, index, {}, {node.ring}, node.where});
  }
  add_isolated_wells(plan, placement, cell);
  return cell;
}

void AssemblyBuilder::add_isolated_wells(const Floorplan& plan, const Placement& placement, Cell& cell) {
  const Module& module = plan.module();
  if (std::ranges::none_of(module.nodes, [](const Node& node) { return node.tub.has_value(); })) return;
  std::vector<Box> n_wells;
  for (const Occurrence& occurrence : flatten(cells(), cell).occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.layer == tech_.well) n_wells.push_back(shape.box);
    });
  }
  for (NodeId id = 0; id < module.nodes.size(); ++id) {
    const std::optional<IsolatedWell>& well = plan.spacing()[id].tub;
    if (!well) continue;
    const Node& node = module.nodes[id];
    std::vector<NetId> nets{node.tub->ground};
    if (node.tub->supply != no_net) nets.push_back(node.tub->supply);
    std::vector<std::string> names{"ground", "supply"};
    names.resize(nets.size());
    const CellId index = add_cell(well->draw(placement.boxes[id].grown(-well->margin()), n_wells, names),
                                  module.circuit.name + "_well", nullptr);
    cell.instances.push_back({cells()[index].name, index, {}, nets, node.where});
  }
}

void AssemblyBuilder::truncate(size_t count) {
  for (; cells().size() > count; result_.layout.cells.pop_back(), result_.modules.pop_back())
    names_.erase(lower_case(cells().back().name));
}

Assembly AssemblyBuilder::finish(Diagnostics warnings) && {
  result_.layout.cells.back().name = top_.circuit.name;
  result_.warnings = std::move(warnings);
  result_.substrate = top_.wells.substrate;
  return std::move(result_);
}

void name_tied_ports(Cell& top, const Circuit& circuit) {
  top.tied_ports = circuit.tied_ports;
  for (const TiedPort& port : circuit.tied_ports) {
    for (const std::string& name : {std::string(), port.name}) {
      const auto is_its_pin = [&](const Connector& c) { return c.net == port.net && c.tied_port == name; };
      if (std::ranges::any_of(top.connectors, is_its_pin)) continue;
      Connector pin = *std::ranges::find(top.connectors, port.net, &Connector::net);
      pin.tied_port = name;
      top.connectors.push_back(std::move(pin));
    }
  }
}

}  // namespace cairo
