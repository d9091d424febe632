#include <algorithm>

#include "core/netlist/process_text.hpp"
#include "interpreter/evaluate/module_builder.hpp"

namespace cairo {
namespace {

constexpr std::array ground_names{"vss", "gnd", "0"};

/// Whether current flows from the net into this terminal (index 0) or out of it into the net (index 1).
template <class Visit>
void each_flow(const Element& element, Visit&& visit) {
  if (element.kind == DeviceKind::mos) {
    const bool p_channel = element.type->mos.p_channel;
    visit(element.nets[pin::drain], p_channel ? 1U : 0U);
    visit(element.nets[pin::source], p_channel ? 0U : 1U);
    return;
  }
  for (size_t i = 0; i < (element.kind == DeviceKind::cell ? element.nets.size() : 2); ++i) {
    visit(element.nets[i], 0U);
    visit(element.nets[i], 1U);
  }
}

class Binder {
 public:
  Binder(ModuleBuilder& builder, const Inputs& inputs, DiagnosticLog& log)
      : builder_(builder),
        module_(builder.module()),
        circuit_(builder.circuit()),
        inputs_(inputs),
        log_(log) {}

  void bind() {
    module_.intents.resize(circuit_.nets.size());
    find_substrate();
    share_net_currents();
    add_device_currents();
    find_private_nets();
    bool complete = true;
    for (size_t index = 0; index < module_.devices.size(); ++index) {
      if (!module_.devices[index].module) complete = log_.attempt([&] { make_generator(index); }) && complete;
    }
    if (!complete) return;
    for (const Device& device : module_.devices) log_.attempt([&] { check_substrate(device); });
    for (const Device& device : module_.devices) log_.attempt([&] { check_twin(device); });
  }

 private:
  NetIntent& intent(NetId net) { return module_.intents[static_cast<size_t>(net)]; }

  static NetId substrate_of(const Device& device) {
    const NetId own = device.module ? device.module->substrate : device.generator->outline().substrate;
    if (own == no_net || static_cast<size_t>(own) < device.nets.size())
      return own == no_net ? no_net : device.nets[static_cast<size_t>(own)];
    fail(Code::split_substrate, device.where,
         "the substrate of '{}' is on '{}', which is not one of its ports", device.name,
         device.module->circuit.net_name(own));
  }

  /// An n-channel bulk says what the substrate is. Failing that, anything that is not a well does.
  void find_substrate() {
    NetId& substrate = module_.substrate;
    const auto offer = [&](NetId net) { substrate = substrate == no_net ? net : substrate; };
    std::vector<NetId> wells;
    for (const Element& element : circuit_.elements) {
      if (element.kind == DeviceKind::mos && element.type->mos.p_channel)
        wells.push_back(element.nets[pin::bulk]);
      if (element.kind == DeviceKind::mos && !element.type->mos.p_channel) offer(element.nets[pin::bulk]);
    }
    for (const Device& device : module_.devices) {
      if (device.module) log_.attempt([&] { offer(substrate_of(device)); });
    }
    const auto offer_unless_well = [&](NetId net) {
      offer(std::ranges::count(wells, net) == 0 ? net : no_net);
    };
    for (const Element& element : circuit_.elements) {
      if (element.kind == DeviceKind::resistor && element.nets.size() > 2)
        offer_unless_well(element.nets[pin::resistor_bulk]);
    }
    for (const Node& node : module_.nodes) offer_unless_well(node.ring);
    for (Element& element : circuit_.elements) {
      if (element.kind != DeviceKind::resistor || element.nets.size() < 3 ||
          element.nets[pin::resistor_bulk] != no_net)
        continue;
      for (const char* name : ground_names) offer(circuit_.find_net(name));
      element.nets[pin::resistor_bulk] = substrate;
      if (substrate != no_net) continue;
      log_.add({Code::split_substrate, element.where,
                fmt::format("{} needs a substrate net for its bulk", element.name),
                "give the cell a port named vss"});
      log_.throw_if_errors();
    }
  }

  /// A net's stated current is shared by width among the drains on it that state none.
  void share_net_currents() {
    std::vector<std::array<double, 2>> widths(circuit_.nets.size());
    const auto width_at = [&](const Element& e) -> double& {
      return widths[static_cast<size_t>(e.nets[pin::drain])][e.type->mos.p_channel ? 1 : 0];
    };
    for (size_t net = 0; net < circuit_.nets.size(); ++net)
      module_.intents[net].amps = std::max(module_.intents[net].amps, circuit_.net_amps[net]);
    for (const Element& element : circuit_.elements) {
      if (element.kind == DeviceKind::mos) width_at(element) += element.total_width().um();
    }
    for (Element& element : circuit_.elements) {
      if (element.kind == DeviceKind::mos && element.amps == 0)
        element.amps = intent(element.nets[pin::drain]).amps * element.total_width().um() / width_at(element);
    }
  }

  /// A net carries what its devices draw from it or feed into it, whichever is more.
  void add_device_currents() {
    std::vector<std::array<double, 2>> flows(circuit_.nets.size());
    for (const Element& element : circuit_.elements) {
      each_flow(element,
                [&](NetId net, size_t way) { flows[static_cast<size_t>(net)][way] += element.amps; });
    }
    for (const Device& device : module_.devices) {
      for (size_t port = 0; device.module && port < device.nets.size(); ++port) {
        for (double& flow : flows[static_cast<size_t>(device.nets[port])])
          flow += device.module->intents[port].amps;
      }
    }
    for (size_t net = 0; net < flows.size(); ++net)
      module_.intents[net].amps = std::max({module_.intents[net].amps, flows[net][0], flows[net][1]});
    for (NetIntent& net : module_.intents) {
      if (net.mirror != no_net) net.amps = std::max(net.amps, intent(net.mirror).amps);
    }
  }

  void find_private_nets() {
    only_user_.resize(circuit_.nets.size());
    std::vector<bool> is_used(circuit_.nets.size());
    const auto use = [&](NetId id, size_t device) {
      const auto net = static_cast<size_t>(id);
      only_user_[net] = !is_used[net] || only_user_[net] == device ? std::optional(device) : std::nullopt;
      is_used[net] = true;
    };
    for (size_t device = 0; device < module_.devices.size(); ++device) {
      for (const size_t element : builder_.pending()[device].elements) {
        for (const NetId net : circuit_.elements[element].nets) use(net, device);
      }
    }
  }

  NetId ground(const std::string& option, const Location& where) const {
    if (module_.substrate != no_net) return module_.substrate;
    for (const char* name : ground_names) {
      if (circuit_.find_net(name) != no_net) return circuit_.find_net(name);
    }
    fail_with_hint(Code::missing_net, where,
                   fmt::format("'{}' has no ground for the {}", circuit_.name, option),
                   fmt::format("give the cell a port named vss, or name a net with '{}:'", option));
  }

  void make_generator(size_t index) {
    Device& device = module_.devices[index];
    const PendingDevice& pending = builder_.pending()[index];
    Request request{.tech = inputs_.tech,
                    .options = pending.options,
                    .keep_fingers = inputs_.keep_fingers,
                    .sideways = device.orientation.swaps_axes(),
                    .where = device.where};
    const auto local = [&](NetId net) {
      return static_cast<NetId>(std::ranges::find(device.nets, net) - device.nets.begin());
    };
    for (const size_t element : pending.elements) {
      for (NetId& net : request.elements.emplace_back(circuit_.elements[element]).nets) {
        if (std::ranges::count(device.nets, net) == 0) device.nets.push_back(net);
        net = local(net);
      }
    }
    for (const auto& [option, given] : pending.option_nets) {
      const NetId net = given != no_net ? given : ground(option, device.where);
      if (std::ranges::count(device.nets, net) == 0) device.nets.push_back(net);
      request.option_nets[option] = local(net);
    }
    request.matrices = inputs_.matrices;
    const bool flipped = device.orientation(Side::west) == Side::east;
    for (const NetId net : device.nets) {
      const NetIntent& facts = intent(net);
      const bool partner_here =
          !request.sideways && facts.mirror != net && std::ranges::count(device.nets, facts.mirror) > 0;
      request.nets.push_back({.name = circuit_.net_name(net),
                              .amps = facts.amps,
                              .mirror = partner_here ? local(facts.mirror) : no_net,
                              .on_left = facts.on_left != flipped,
                              .is_substrate = net == module_.substrate,
                              .is_private = !facts.is_mentioned && !circuit_.is_port(net) &&
                                            only_user_[static_cast<size_t>(net)] == index,
                              .is_critical = facts.net_class == NetClass::sensitive || facts.max_farads});
    }
    if (pending.kind->draws == DeviceKind::cell) load_artwork(request);
    device.generator = pending.kind->make(std::move(request));
    for (const Diagnostic& warning : device.generator->warnings()) log_.add(warning);
  }

  void load_artwork(Request& request) const {
    const Element& element = request.elements[0];
    const std::filesystem::path folder = std::filesystem::path(request.where.file->name).parent_path();
    request.artwork =
        inputs_.load_artwork(folder / request.options.word("file"),
                             request.options.find<std::string>("cell").value_or(element.cell), request.where);
    if (element.definition != nullptr)
      request.definition = process_text(*inputs_.deck, *element.definition, *inputs_.tech);
  }

  void check_substrate(const Device& device) {
    const NetId net = substrate_of(device);
    if (module_.substrate == no_net) module_.substrate = net;
    if (net == no_net || net == module_.substrate) return;
    fail(Code::split_substrate, device.where, "'{}' ties the substrate to '{}', but it is already on '{}'",
         device.name, circuit_.net_name(net), circuit_.net_name(module_.substrate));
  }

  static bool same_shapes(const Device& a, const Device& b) {
    if (a.generator && b.generator) return a.generator->outline().sizes == b.generator->outline().sizes;
    return a.module && b.module && std::ranges::equal(a.module->devices, b.module->devices, same_shapes);
  }

  void check_twin(const Device& device) const {
    if (!device.twin || same_shapes(device, module_.devices[*device.twin])) return;
    fail_with_hint(
        Code::unmatched_devices, device.where,
        fmt::format("'{}' cannot take the shape of its twin '{}'", device.name,
                    module_.devices[*device.twin].name),
        "twins need the same generator, options, sizes and currents, and the same terminals tied together");
  }

  ModuleBuilder& builder_;
  Module& module_;
  Circuit& circuit_;
  const Inputs& inputs_;
  DiagnosticLog& log_;
  std::vector<std::optional<size_t>> only_user_;  ///< By net: the device, if just one is on it.
};

}  // namespace

Module bind_devices(ModuleBuilder& builder, const Inputs& inputs, DiagnosticLog& log) {
  Binder(builder, inputs, log).bind();
  return std::move(builder.module());
}

}  // namespace cairo
