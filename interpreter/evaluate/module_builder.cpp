#include "interpreter/evaluate/module_builder.hpp"

#include <algorithm>

#include "core/text/strings.hpp"

namespace cairo {

ModuleBuilder::ModuleBuilder(Circuit circuit, const Location& where, bool has_netlist)
    : module_{.circuit = std::move(circuit), .where = where}, has_netlist_(has_netlist) {
  module_.root = add_node({.where = where});
  open(module_.root);
}

const std::string& ModuleBuilder::aliased(const std::string& name) const {
  const auto found = aliases_.find(name);
  return found == aliases_.end() ? name : found->second;
}

std::optional<size_t> ModuleBuilder::find_element(const std::string& name) {
  if (const int index = circuit().find_element(aliased(name)); index >= 0) return static_cast<size_t>(index);
  return has_netlist_ ? std::nullopt : std::optional(add_element({.name = aliased(name)}));
}

size_t ModuleBuilder::element(const Operand& operand) {
  if (const auto* known = operand.value.as<value::Element>()) return known->index;
  if (operand.value.as<value::Unknown>() != nullptr) return add_element({});
  if (operand.value.spelling() == nullptr && operand.value.as<value::Layer>() == nullptr)
    reject(operand, "a netlist element");
  const std::string name = to_text(operand);
  if (const std::optional<size_t> found = find_element(name)) return *found;
  std::vector<std::string> names;
  for (const Element& candidate : circuit().elements) {
    const bool drop_prefix =
        candidate.name.size() > 2 && lower_case(candidate.name)[0] == 'x' && lower_case(name)[0] != 'x';
    names.push_back(candidate.name.substr(drop_prefix ? 1 : 0));
  }
  fail_with_hint(Code::missing_device, operand.where,
                 fmt::format("'{}' has no device '{}'", circuit().name, aliased(name)),
                 suggestion(aliased(name), names));
}

size_t ModuleBuilder::add_element(Element element) {
  circuit().elements.push_back(std::move(element));
  return circuit().elements.size() - 1;
}

NetId ModuleBuilder::net(const Operand& operand) {
  if (const auto* terminal = operand.value.as<Terminal>()) return terminal->net;
  const std::string name =
      aliased(to_word(operand).value_or(fmt::format("unknown {}", circuit().nets.size())));
  if (!has_netlist_) return circuit().add_net(name);
  const NetId found = circuit().find_net(name);
  if (found == no_net)
    fail_with_hint(Code::missing_net, operand.where,
                   fmt::format("'{}' has no net '{}'", circuit().name, name),
                   suggestion(name, circuit().nets));
  intent(found).is_mentioned = true;
  return found;
}

NetIntent& ModuleBuilder::intent(NetId net) {
  module_.intents.resize(circuit().nets.size());
  return module_.intents[net];
}

const WellPlan& ModuleBuilder::wells(WellPlanner& planner) {
  if (!has_wells_) fix_wells(planner.plan_alone(circuit(), well_choices));
  return module_.wells;
}

void ModuleBuilder::choose_net(NetId WellChoices::*role, NetId net, const Location& where) {
  if (!well_choices.is_top || well_choices.*role != no_net) return;
  if (has_wells_)
    fail_with_hint(Code::misplaced_statement, where, "the wells are already planned",
                   "put this before the first module that is bound with 'on'");
  well_choices.*role = net;
}

NodeId ModuleBuilder::add_node(Node node) {
  module_.nodes.push_back(std::move(node));
  return module_.nodes.size() - 1;
}

NodeId ModuleBuilder::add_device(Device device, PendingDevice pending) {
  const InstanceId index(module_.devices.size());
  for (const size_t element : pending.elements) {
    const std::optional<InstanceId> earlier = owner(element);
    if (!earlier && std::ranges::count(pending.elements, element) == 1) continue;
    fail(Code::placed_twice, device.where, "{} is already drawn at line {}", circuit().elements[element].name,
         (earlier ? module_.devices[*earlier] : device).where.line());
  }
  for (const size_t element : pending.elements) owners_[element] = index;
  device.kind = pending.kind;
  device.elements = pending.elements;
  device.node = add_node({.where = device.where, .device = index});
  module_.devices.push_back(std::move(device));
  pending_.push_back(std::move(pending));
  return module_.devices.back().node;
}

std::optional<InstanceId> ModuleBuilder::owner(size_t element) const {
  const auto found = owners_.find(element);
  return found == owners_.end() ? std::nullopt : std::optional(found->second);
}

void ModuleBuilder::place(NodeId block, const Location& where) {
  const auto [entry, is_new] = placed_.try_emplace(block, where);
  if (!is_new) fail(Code::placed_twice, where, "this is already placed at line {}", entry->second.line());
  node(open_.back()).children.push_back(block);
}

void ModuleBuilder::orient(NodeId block, Orientation orientation, const Location& where) {
  if (orientation == Orientation{}) return;
  if (std::ranges::count(wired_, block) > 0) {
    fail_with_hint(Code::bad_value, where, "a module that draws wires can be turned only as a cell",
                   "bind it to a subcircuit instance with 'on'");
  }
  Node& turned = node(block);
  const PerSide<Length> surround = turned.surround;
  for (const Side side : all_sides) turned.surround[orientation(side)] = surround[side];
  if (turned.device) {
    Orientation& own = module_.devices[*turned.device].orientation;
    own = orientation.after(own);
    return;
  }
  const Side onward = orientation(high_side(turned.axis));
  if (!is_high(onward)) std::ranges::reverse(turned.children);
  if (turned.alignment != Alignment::centre && !is_high(orientation(high_side(other(turned.axis))))) {
    turned.alignment = turned.alignment == Alignment::low ? Alignment::high : Alignment::low;
  }
  turned.axis = axis_of(onward);
  for (const NodeId child : turned.children) orient(child, orientation, where);
}

void ModuleBuilder::gather_devices(NodeId block, std::vector<InstanceId>& devices) const {
  const Node& top = module_.nodes[block];
  if (top.device) devices.push_back(*top.device);
  for (const NodeId child : top.children) gather_devices(child, devices);
}

void ModuleBuilder::make_twins(NodeId leader, NodeId follower, const Location& where) {
  std::vector<InstanceId> leaders;
  std::vector<InstanceId> followers;
  gather_devices(leader, leaders);
  gather_devices(follower, followers);
  if (leaders.size() != followers.size())
    fail(Code::unmatched_devices, where, "twins hold {} and {} devices", leaders.size(), followers.size());
  for (size_t i = 0; i < leaders.size(); ++i) {
    // Twins of twins all follow one device.
    const InstanceId first = module_.devices[leaders[i]].twin.value_or(leaders[i]);
    const InstanceId second = module_.devices[followers[i]].twin.value_or(followers[i]);
    if (leaders[i] == followers[i]) fail(Code::bad_value, where, "a device cannot be its own twin");
    for (const InstanceId d : module_.devices.ids()) {
      if (d == second || module_.devices[d].twin == second) module_.devices[d].twin = first;
    }
  }
  orient(follower, Orientation::flip_x(), where);
}

void ModuleBuilder::check_complete(DiagnosticLog& log) {
  if (doubtful_) return;
  std::vector<InstanceId> reached;
  gather_devices(module_.root, reached);
  std::ranges::sort(reached);
  for (const InstanceId index : module_.devices.ids()) {
    const Device& device = module_.devices[index];
    if (!std::ranges::binary_search(reached, index)) {
      log.add({Code::unplaced_device, device.where, fmt::format("'{}' is never placed", device.name),
               "name it in a group, as in group { " + device.name + " }"});
    }
  }
  if (!has_netlist_) return;
  for (size_t index = 0; index < circuit().elements.size(); ++index) {
    const Element& element = circuit().elements[index];
    if (owner(index)) continue;
    const bool undefined = element.kind == DeviceKind::cell && element.definition == nullptr;
    const bool is_logic = element.definition != nullptr && element.definition->is_from_the_pdk;
    log.add(
        {Code::unplaced_device, module_.where,
         fmt::format("the template does not draw {} ({})", element.name, element.where.file_and_line()),
         undefined
             ? fmt::format("'{}' is not defined; bind it with black_box({}, file: \"cell.gds\", pins: [...])",
                           element.cell, element.name)
         : is_logic ? fmt::format("draw it with logic_row({})", element.name)
                    : ""});
  }
  if (circuit().elements.empty())
    log.add({Code::unplaced_device, module_.where, fmt::format("'{}' has no devices", circuit().name)});
}

}  // namespace cairo
