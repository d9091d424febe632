#include "formats/exports/ports.hpp"

#include <algorithm>
#include <charconv>

#include "core/netlist/supply_names.hpp"

namespace cairo {
namespace {

/// The bus and the bit of a name such as a[3].
std::optional<std::pair<std::string, int>> as_a_bit(const std::string& name) {
  constexpr int highest_bit = 1'000'000;
  const size_t open = name.find('[');
  if (open == 0 || open == std::string::npos) return std::nullopt;
  int bit = -1;
  std::from_chars(name.data() + open + 1, name.data() + name.size(), bit);
  if (bit < 0 || bit > highest_bit || name.substr(open) != fmt::format("[{}]", bit)) return std::nullopt;
  return std::pair(name.substr(0, open), bit);
}

const Tile::Pin* tile_pin(const Extracted& extracted, const std::string& name) {
  const std::optional<size_t> pin = extracted.tile != nullptr ? extracted.tile->find(name) : std::nullopt;
  return pin ? &extracted.tile->pins[*pin] : nullptr;
}

}  // namespace

PortUse use_of(const Extracted& extracted, NetId net) {
  if (net == extracted.substrate) return PortUse::ground;
  if (const Tile::Pin* pin = tile_pin(extracted, extracted.name(net)))
    return pin->kind == Tile::Kind::supply ? PortUse::power : PortUse::signal;
  if (std::ranges::count(extracted.supplies, net) == 0) return PortUse::signal;
  if (names_a_ground(extracted.name(net))) return PortUse::ground;
  const auto is_its_well = [&](const Drawn& drawn) {
    return drawn.device.type->kind == DeviceKind::mos && drawn.device.type->mos.p_channel &&
           drawn.occurrence->flat(drawn.device.nets[pin::bulk]) == net;
  };
  const bool is_power = names_a_power_supply(extracted.name(net)) ||
                        std::ranges::any_of(drawn_elements(extracted.flat), is_its_well);
  return is_power ? PortUse::power : PortUse::signal;
}

std::string direction_of(const Extracted& extracted, const std::string& port) {
  const Tile::Pin* pin = tile_pin(extracted, port);
  if (pin != nullptr && pin->kind == Tile::Kind::input) return "input";
  return pin != nullptr && pin->kind == Tile::Kind::output ? "output" : "inout";
}

std::vector<PortGroup> port_groups(const Extracted& extracted) {
  const Cell& top = extracted.top();
  std::vector<PortGroup> ports;
  for (const NetId net : top.ports()) ports.push_back({top.nets[net], use_of(extracted, net), {}, {net}});
  for (const TiedPort& port : top.tied_ports) ports.push_back({port.name, PortUse::signal, {}, {port.net}});

  std::map<std::string, std::map<int, NetId>> buses;
  for (const PortGroup& port : ports) {
    if (const auto bit = as_a_bit(port.name); bit && port.use == PortUse::signal)
      buses[bit->first][bit->second] = port.nets[0];
  }
  std::erase_if(buses, [&](const auto& bus) {
    const std::map<int, NetId>& bits = bus.second;
    return bits.rbegin()->first - bits.begin()->first + 1 != std::ssize(bits) ||
           std::ranges::count(ports, bus.first, &PortGroup::name) > 0;
  });

  std::vector<PortGroup> groups;
  for (PortGroup& port : ports) {
    const auto bit = as_a_bit(port.name);
    if (!bit || port.use != PortUse::signal || !buses.contains(bit->first)) {
      groups.push_back(std::move(port));
    } else if (const std::map<int, NetId>& bits = buses.at(bit->first); bit->second == bits.begin()->first) {
      PortGroup& bus = groups.emplace_back(PortGroup{bit->first, PortUse::signal, bit->second});
      for (const auto& entry : bits) bus.nets.push_back(entry.second);
    }
  }
  return groups;
}

}  // namespace cairo
