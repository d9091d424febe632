#include "interpreter/extract/extracted.hpp"

#include <algorithm>

#include "core/technology/device_class.hpp"
#include "core/technology/finger_drift.hpp"

#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// From the line that opens the box's own subcircuit, if it has one.
std::vector<std::string> port_names(const BlackBox& box) {
  const std::string opening = lower_case(".subckt " + box.model.substr(0, box.model.find(' ')) + " ");
  for (const std::string& line : split(box.definition, '\n')) {
    if (lower_case(line).starts_with(opening)) return split(line.substr(opening.size()), ' ');
  }
  return {};
}

}  // namespace

const TerminalNode* Extracted::terminal(OccurrenceId occurrence, NetId id, Role role) const {
  const std::vector<TerminalNode>& terminals = net(id).terminals;
  const auto key = [](const TerminalNode& t) { return std::pair(t.occurrence, t.role); };
  const auto found = std::ranges::lower_bound(terminals, std::pair(occurrence, role), {}, key);
  return found != terminals.end() && key(*found) == std::pair(occurrence, role) ? &*found : nullptr;
}

const SupplyDrop* Extracted::drop_of(NetId id) const {
  if (drops == nullptr) return nullptr;
  const auto found = std::ranges::find(*drops, id, &SupplyDrop::net);
  return found == drops->end() ? nullptr : &*found;
}

double Extracted::amps_limit(NetId id) const {
  const SupplyDrop* drop = drop_of(id);
  return drop != nullptr && drop->density.share > 0 ? drop->amps / drop->density.share : net(id).amps_limit;
}

double Extracted::imbalance(const std::pair<NetId, NetId>& pair) const {
  return cairo::imbalance(net(pair.first), net(pair.second));
}

std::vector<Drawn> drawn_elements(const FlatLayout& flat) {
  std::vector<Drawn> elements;
  for (const Occurrence& occurrence : flat.occurrences) {
    const auto first = static_cast<ptrdiff_t>(elements.size());
    for (const DrawnDevice& device : occurrence.cell->devices) {
      if (device.element.empty()) continue;
      const auto earlier = std::find_if(elements.begin() + first, elements.end(),
                                        [&](const Drawn& d) { return d.device.element == device.element; });
      if (earlier == elements.end()) {
        elements.push_back({occurrence.path + device.element, device, &occurrence});
      } else if (device.type->device_class->pieces == Pieces::are_counted) {
        earlier->merged = device;
      } else {
        ++earlier->segments;
      }
    }
  }
  for (Drawn& element : elements) {
    if (element.device.type->device_class->pieces != Pieces::lengths_add) continue;
    element.segments /= element.device.parallel_chains;
    element.device.copies = element.device.parallel_chains;
    element.device.length = element.segments * element.device.length;
    element.device.value *= element.segments;
  }
  return elements;
}

std::optional<double> current_change_percent(const Technology& tech, const Element& element,
                                             const DrawnDevice& drawn) {
  if (drawn.fingers == int64_t{element.fingers} * element.copies) return 0;
  return current_change_percent(tech, *element.type, element.length, element.width.um() / element.fingers,
                                drawn.width.um() / drawn.fingers);
}

ByNet<std::vector<NamedTerminal>> named_terminals(const Extracted& extracted) {
  ByNet<std::vector<NamedTerminal>> by_net(extracted.nets.size());
  for (const OccurrenceId index : extracted.flat.occurrences.ids()) {
    const Occurrence& occurrence = extracted.flat.occurrences[index];
    const auto add = [&](const std::string& device, std::string pin_name, NetId local, Role role,
                         bool is_dummy, std::string port = {}) {
      const NetId net = occurrence.flat(local);
      const TerminalNode* node = extracted.terminal(index, net, role);
      if (node != nullptr)
        by_net[net].push_back(
            {occurrence.path + device, std::move(pin_name), net, node, is_dummy, std::move(port)});
    };
    for (const DrawnDevice& device : occurrence.cell->devices) {
      for (const TerminalId i : device.nets.ids()) {
        const TerminalType& terminal = device.type->terminals[i];
        add(device.name, terminal.name, device.nets[i], terminal.role, device.element.empty());
      }
    }
    const std::optional<BlackBox>& box = occurrence.cell->black_box;
    if (!box || box->model.empty()) continue;
    const std::vector<std::string> ports = port_names(*box);
    for (const TerminalId i : box->nets.ids())
      add(occurrence.box_name(), std::to_string(i.index() + 1), box->nets[i], Role::fixed, false,
          i.index() < ports.size() ? ports[i.index()] : "");
  }
  return by_net;
}

}  // namespace cairo
