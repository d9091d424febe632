#include "interpreter/route/tile_wiring.hpp"

#include <algorithm>

#include "core/geometry/components.hpp"
#include "core/netlist/supply_names.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// Joins nodes, which are the pins and then the ports.
class TileWirer {
 public:
  TileWirer(const Tile& tile, const Module& module, const Technology& tech)
      : tile_(tile), module_(module), circuit_(module.circuit), tech_(tech), ports_(tile.pins.size()) {
    for (const NetId port : circuit_.ports()) names_.emplace_back(circuit_.net_name(port), port);
    for (const TiedPort& port : circuit_.tied_ports) names_.emplace_back(port.name, port.net);
  }

  TileWiring run() {
    for (const auto& [port, pin] : tile_.connections) connect_as_asked(port, pin);
    log_.throw_if_errors();
    connect_namesakes();
    connect_supplies();
    log_.throw_if_errors();
    connect_signals();
    log_.throw_if_errors();
    check_drivers();
    check_analog_pins();
    check_enables();
    log_.throw_if_errors();
    return result();
  }

 private:
  size_t node(NetId port) const { return tile_.pins.size() + port.index(); }
  size_t pin_called(std::string_view name) const { return tile_.find(name).value_or(0); }
  bool is_free(size_t pin) const { return ports_[pin].empty(); }

  void reject(std::string message, std::string hint) {
    log_.add({Code::bad_tile, circuit_.where, std::move(message), std::move(hint)});
  }

  void connect(NetId port, const std::string& name, size_t pin) {
    links_.emplace_back(pin, node(port));
    if (std::ranges::count(ports_[pin], name) == 0) ports_[pin].push_back(name);
  }

  bool is_used(NetId port) const {
    return port == module_.wells.substrate || std::ranges::any_of(module_.devices, [&](const Device& device) {
             return std::ranges::count(device.nets, port) > 0;
           });
  }

  /// An output gives a port nothing, so a supply on one still needs its stripe.
  bool is_connected(NetId port, bool outputs_count) const {
    return std::ranges::any_of(links_, [&](const auto& link) {
      return link.second == node(port) &&
             (outputs_count || tile_.pins[link.first].kind != Tile::Kind::output);
    });
  }

  void reject_missing_pin(const std::string& pin) {
    reject(fmt::format("the tile has no pin '{}'", pin), equal_ignoring_case(pin, Tile::analog_supply)
                                                             ? "it needs a tile with the analog supply"
                                                             : suggestion(pin, names_of(tile_.pins)));
  }

  void connect_as_asked(const std::string& name, const std::string& pin_name) {
    const auto port = std::ranges::find_if(
        names_, [&](const auto& known) { return equal_ignoring_case(known.first, name); });
    const std::optional<size_t> pin = tile_.find(pin_name);
    if (port == names_.end())
      return reject(fmt::format("'{}' has no port '{}' to connect", circuit_.name, name),
                    suggestion(name, keys_of(names_)));
    if (!pin) return reject_missing_pin(pin_name);
    if (!is_used(port->second))
      return reject(fmt::format("no device uses '{}', so it cannot be led to {}", name, pin_name),
                    "leave it out of --connect");
    connect(port->second, port->first, *pin);
    asked_.push_back(port->first);
  }

  void connect_namesakes() {
    for (const auto& [name, port] : names_) {
      const auto is_led_elsewhere = std::ranges::count(asked_, name) > 0 && is_connected(port, false);
      if (!is_used(port) || is_led_elsewhere) continue;
      if (const std::optional<size_t> pin = tile_.find(name)) {
        connect(port, name, *pin);
      } else if (equal_ignoring_case(name, Tile::analog_supply)) {
        reject_missing_pin(name);
      }
    }
  }

  void connect_supplies() {
    std::vector<NetId> grounds;
    std::vector<NetId> supplies;
    const NetId substrate = module_.wells.substrate;
    for (const NetId port : circuit_.ports()) {
      const std::string& name = circuit_.net_name(port);
      if (!is_used(port) || is_connected(port, false) || equal_ignoring_case(name, Tile::analog_supply))
        continue;
      if (port == substrate) {
        connect(port, name, pin_called(Tile::ground));
      } else if (names_a_ground(name)) {
        grounds.push_back(port);
      } else if (names_a_power_supply(name)) {
        supplies.push_back(port);
      }
    }
    connect_only_one(grounds, Tile::ground, true);
    // A name such as vdd3v3 says that the digital supply will not do.
    constexpr double most_excess_volts = 0.3;
    const bool may_be_higher =
        tile_.size.has_analog_supply || std::ranges::any_of(supplies, [&](NetId port) {
          return volts_in_name(circuit_.net_name(port)) > tech_.simulation.supply + most_excess_volts;
        });
    connect_only_one(supplies, Tile::digital_supply, !may_be_higher);
  }

  void connect_only_one(const std::vector<NetId>& ports, std::string_view stripe, bool is_plain) {
    const size_t pin = pin_called(stripe);
    // On an output, a port with a name such as pwr_good may well be a signal.
    const auto is_sure = [&](NetId port) {
      return !is_connected(port, true) || std::ranges::count(module_.rails, port, &RailPlan::net) > 0;
    };
    if (is_plain && ports.size() == 1 && is_sure(ports[0]) && is_free(pin))
      return connect(ports[0], circuit_.net_name(ports[0]), pin);
    for (const NetId port : ports) {
      const std::string& name = circuit_.net_name(port);
      reject(
          fmt::format("it is not clear which of the tile's pins feeds '{}'", name),
          fmt::format("name a stripe or an analog pin, as in --connect {}={}; rename it if it is no supply",
                      name, stripe));
    }
  }

  std::vector<size_t> analog_pins() const {
    std::vector<size_t> pins;
    for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
      if (tile_.pins[pin].kind == Tile::Kind::analog) pins.push_back(pin);
    }
    return pins;
  }

  void connect_signals() {
    std::vector<size_t> free = analog_pins();
    free.resize(std::min(free.size(), tech_.shuttle.analog_pins));
    const size_t count = free.size();
    std::erase_if(free, [&](size_t pin) { return !is_free(pin); });
    std::vector<std::string> left_over;
    size_t next = 0;
    for (const NetId port : circuit_.ports()) {
      if (!is_used(port) || is_connected(port, true)) continue;
      if (next < free.size()) {
        connect(port, circuit_.net_name(port), free[next++]);
      } else {
        left_over.push_back(circuit_.net_name(port));
      }
    }
    if (!left_over.empty())
      reject(fmt::format("the tile's {} analog pins are taken, and none is left for {}", count,
                         joined(left_over)),
             "lead digital signals to digital pins, as in --connect 'en=ui_in[0]'");
  }

  std::vector<size_t> groups() const {
    return connected_components(node(NetId(circuit_.port_count)), links_);
  }

  void check_drivers() {
    const std::vector<size_t> group = groups();
    std::map<size_t, size_t> driver;
    for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
      if (tile_.pins[pin].kind != Tile::Kind::supply && tile_.pins[pin].kind != Tile::Kind::input) continue;
      if (const auto [first, is_new] = driver.try_emplace(group[pin], pin); !is_new)
        reject(fmt::format("'{}' would short {} to {}", ports_[pin][0], tile_.pins[first->second].name,
                           tile_.pins[pin].name),
               "a net may have one supply or one input");
    }
    const NetId substrate = module_.wells.substrate;
    if (substrate != no_net &&
        (!circuit_.is_port(substrate) || group[node(substrate)] != group[pin_called(Tile::ground)]))
      reject(fmt::format("the substrate is on '{}', but that of the whole chip is on {}",
                         circuit_.net_name(substrate), Tile::ground),
             "connect that port to it, or choose another with --substrate-net");
    for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
      if (tile_.pins[pin].kind != Tile::Kind::supply && ports_[pin].size() > 1)
        reject(fmt::format("{} would short {}", tile_.pins[pin].name, joined(ports_[pin], " to ")),
               "only a supply may feed several ports; join others in the netlist");
    }
  }

  /// A project pays for its first few analog pins, and must use exactly those.
  void check_analog_pins() {
    const std::vector<size_t> pins = analog_pins();
    const auto name = [&](size_t i) { return tile_.pins[pins[i]].name; };
    if (std::ranges::all_of(pins, [&](size_t pin) { return is_free(pin); }))
      return reject("an analog tile needs a port on " + name(0), "lead one there with --connect");
    for (size_t i = 1; i < pins.size(); ++i) {
      if (is_free(pins[i])) continue;
      if (i >= tech_.shuttle.analog_pins) {
        reject(fmt::format("{} reaches no pad", name(i)),
               fmt::format("use the first {} analog pins", tech_.shuttle.analog_pins));
      } else if (is_free(pins[i - 1])) {
        reject(fmt::format("{} is used, but {} is not", name(i), name(i - 1)),
               "use the analog pins in order");
      }
    }
  }

  void check_enables() {
    constexpr std::string_view driven = "uio_out";
    for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
      const std::string& name = tile_.pins[pin].name;
      if (!name.starts_with(driven) || is_free(pin) || is_grounded(pin)) continue;
      const std::string enable = "uio_oe" + name.substr(driven.size());
      if (const std::optional<size_t> found = tile_.find(enable); found && is_free(*found))
        reject(fmt::format("'{}' is on {}, which drives its pad only while {} is high", ports_[pin][0], name,
                           enable),
               fmt::format("connect the supply or a signal to it, as in --connect 'vdd={}'", enable));
    }
  }

  bool is_grounded(size_t pin) const {
    const std::vector<size_t> group = groups();
    return tile_.pins[pin].kind == Tile::Kind::output &&
           (is_free(pin) || group[pin] == group[pin_called(Tile::ground)]);
  }

  TileWiring result() {
    TileWiring wiring{.ports = ports_};
    for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
      if (is_grounded(pin)) wiring.grounded.push_back(pin);
    }
    for (const size_t pin : wiring.grounded) links_.emplace_back(pin, pin_called(Tile::ground));
    const std::vector<size_t> group = groups();
    std::map<size_t, size_t> leader;
    for (size_t pin = 0; pin < tile_.pins.size(); ++pin) {
      size_t& first = leader.try_emplace(group[pin], pin).first->second;
      if (tile_.pins[pin].kind < tile_.pins[first].kind) first = pin;
    }
    for (size_t pin = 0; pin < tile_.pins.size(); ++pin) wiring.leader_of_pin.push_back(leader[group[pin]]);
    for (const NetId port : circuit_.ports()) {
      const auto found = leader.find(group[node(port)]);
      wiring.leader_of_port.push_back(found == leader.end() ? std::nullopt : std::optional(found->second));
    }
    return wiring;
  }

  const Tile& tile_;
  const Module& module_;
  const Circuit& circuit_;
  const Technology& tech_;
  std::vector<std::pair<std::string, NetId>> names_;  ///< Of the ports, tied ones too.
  std::vector<std::string> asked_;
  PortsByPin ports_;
  Links links_;  ///< From a pin to a port.
  DiagnosticLog log_;
};

}  // namespace

TileWiring wire_tile(const Tile& tile, const Module& module, const Technology& tech) {
  return TileWirer(tile, module, tech).run();
}

}  // namespace cairo
