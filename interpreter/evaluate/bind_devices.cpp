#include <algorithm>

#include "core/netlist/process_text.hpp"
#include "core/netlist/supply_names.hpp"
#include "interpreter/evaluate/add_tubs.hpp"
#include "interpreter/evaluate/module_builder.hpp"
#include "interpreter/evaluate/protect_gates.hpp"

namespace cairo {
namespace {

/// Whether current flows from the net into this terminal (index 0) or out of it into the net (index 1).
template <class Visit>
void each_flow(const Element& element, Visit&& visit) {
  if (element.kind == DeviceKind::mos) {
    const bool p_channel = element.type->mos.p_channel;
    visit(element.nets[pin::drain], p_channel ? 1U : 0U);
    visit(element.nets[pin::source], p_channel ? 0U : 1U);
    return;
  }
  for (const TerminalId i :
       IdRange<TerminalId>{0, element.kind == DeviceKind::cell ? element.nets.size() : 2}) {
    visit(element.nets[i], 0U);
    visit(element.nets[i], 1U);
  }
}

class Binder {
 public:
  Binder(ModuleBuilder& builder, const Inputs& inputs, WellPlanner& planner, DiagnosticLog& log)
      : builder_(builder),
        module_(builder.module()),
        circuit_(builder.circuit()),
        inputs_(inputs),
        planner_(planner),
        log_(log) {}

  void bind() {
    module_.intents.resize(circuit_.nets.size());
    find_substrate();
    share_net_currents();
    add_device_currents();
    const size_t own_elements = circuit_.elements.size();
    protect_gates(builder_, inputs_, log_);
    find_private_nets();
    bool complete = true;
    for (const InstanceId index : module_.devices.ids()) {
      if (!module_.devices[index].module) complete = log_.attempt([&] { make_generator(index); }) && complete;
    }
    if (!complete) return;
    for (Device& device : module_.devices) log_.attempt([&] { find_need(device); });
    if (!inputs_.is_partial || module_.circuit.name != inputs_.subcircuit->name)
      log_.attempt([&] { add_tubs(module_, *inputs_.tech); });
    for (const Device& device : module_.devices) log_.attempt([&] { check_twin(device); });
    // The later stages hold the layout against the circuit, which a dummy is no part of.
    circuit_.elements.resize(own_elements);
    for (Device& device : module_.devices) {
      if (device.is_dummy) device.elements.clear();
    }
  }

 private:
  NetIntent& intent(NetId net) { return module_.intents[net]; }

  /// Where the netlist names no p-type bulk, the first that a template or a black box brings is the
  /// substrate.
  void offer_substrate(NetId net) {
    WellPlan& wells = module_.wells;
    if (wells.substrate != no_net || net == no_net || std::ranges::any_of(wells.uses, &NetUse::is_p_bulk))
      return;
    wells.substrate = net;
    NetUse& use = wells.uses[net];
    use.is_substrate = use.is_p_bulk = true;
  }

  NetId named_ground() const {
    const auto found = std::ranges::find_if(circuit_.nets, names_a_ground);
    return found == circuit_.nets.end() ? no_net : NetId(found - circuit_.nets.begin());
  }

  void find_substrate() {
    builder_.wells(planner_);
    module_.wells.uses.resize(circuit_.nets.size());
    std::vector<NetId> n_wells;
    for (const Element& element : circuit_.elements) {
      if (element.kind != DeviceKind::mos) continue;
      element.type->mos.p_channel ? n_wells.push_back(element.nets[pin::bulk])
                                  : offer_substrate(element.nets[pin::bulk]);
    }
    for (const Node& node : module_.nodes) {
      if (std::ranges::count(n_wells, node.ring) == 0) offer_substrate(node.ring);
    }
    for (Element& element : circuit_.elements) {
      if (element.nets.empty() || element.nets.back() != no_net) continue;
      offer_substrate(named_ground());
      if ((element.nets.back() = module_.wells.substrate) != no_net) continue;
      log_.add({Code::split_substrate, element.where,
                fmt::format("{} needs a substrate net for its bulk", element.name),
                "give the cell a port named vss"});
      log_.throw_if_errors();
    }
  }

  void find_need(Device& device) {
    const auto outside = [&](NetId net) {
      return net.index() < device.nets.size() ? device.nets[net] : no_net;
    };
    if (device.module) {
      const BulkNeed& inner = device.need = device.module->need;
      const NetId inner_ground = inner.ground;
      device.need.stays_in_substrate =
          inner.stays_in_substrate || (inner.n_well != no_net && outside(inner.n_well) == no_net);
      device.need.ground = outside(inner.ground);
      device.need.n_well = outside(inner.n_well);
      if (inner_ground != no_net && device.need.ground == no_net)
        fail(Code::split_substrate, device.where,
             "the substrate of '{}' is on '{}', which is not one of its ports", device.name,
             device.module->circuit.net_name(inner_ground));
    } else if (device.kind->takes_a_file()) {
      device.need = {.ground = outside(device.generator->outline().substrate), .stays_in_substrate = true};
    } else {
      for (const size_t element : device.elements) {
        const BulkNeed own = planner_.need_of(circuit_.elements[element], module_.wells);
        const std::optional<BulkNeed> both =
            element == device.elements[0] ? own : module_.wells.merged(device.need, own);
        if (!both)
          fail(Code::unmatched_devices, device.where, "{} and {} cannot lie in one well", device.name,
               circuit_.elements[element].name);
        device.need = *both;
      }
    }
    offer_substrate(device.need.ground);
  }

  /// A net's stated current is shared by width among the drains on it that state none.
  void share_net_currents() {
    ByNet<std::array<double, 2>> widths(circuit_.nets.size());
    const auto width_at = [&](const Element& e) -> double& {
      return widths[e.nets[pin::drain]][e.type->mos.p_channel ? 1 : 0];
    };
    for (const NetId net : circuit_.nets.ids())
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
    ByNet<std::array<double, 2>> flows(circuit_.nets.size());
    for (const Element& element : circuit_.elements) {
      each_flow(element, [&](NetId net, size_t way) { flows[net][way] += element.amps; });
    }
    for (const Device& device : module_.devices) {
      if (!device.module) continue;
      for (const NetId port : device.nets.ids()) {
        for (double& flow : flows[device.nets[port]]) flow += device.module->intents[port].amps;
      }
    }
    for (const NetId net : flows.ids())
      module_.intents[net].amps = std::max({module_.intents[net].amps, flows[net][0], flows[net][1]});
    for (NetIntent& net : module_.intents) {
      if (net.mirror != no_net) net.amps = std::max(net.amps, intent(net.mirror).amps);
    }
    for (NetIntent& net : module_.intents) {
      if (net.has_mesh) std::swap(net.amps, net.mesh_amps);
    }
  }

  void find_private_nets() {
    only_user_.resize(circuit_.nets.size());
    ByNet<bool> is_used(circuit_.nets.size());
    const auto use = [&](NetId net, InstanceId device) {
      only_user_[net] = !is_used[net] || only_user_[net] == device ? std::optional(device) : std::nullopt;
      is_used[net] = true;
    };
    for (const InstanceId device : module_.devices.ids()) {
      for (const size_t element : builder_.pending()[device].elements) {
        for (const NetId net : circuit_.elements[element].nets) use(net, device);
      }
    }
  }

  NetId ground(const std::string& option, const Location& where) const {
    if (module_.wells.substrate != no_net) return module_.wells.substrate;
    if (named_ground() != no_net) return named_ground();
    fail_with_hint(Code::missing_net, where,
                   fmt::format("'{}' has no ground for the {}", circuit_.name, option),
                   fmt::format("give the cell a port named vss, or name a net with '{}:'", option));
  }

  void make_generator(InstanceId index) {
    Device& device = module_.devices[index];
    const PendingDevice& pending = builder_.pending()[index];
    Request request{.tech = inputs_.tech,
                    .options = pending.options,
                    .keep_fingers = inputs_.keep_fingers,
                    .refolding = inputs_.refolding,
                    .sideways = device.orientation.swaps_axes(),
                    .where = device.where};
    const auto local = [&](NetId net) {
      return NetId(std::ranges::find(device.nets, net) - device.nets.begin());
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
    request.libraries = inputs_.libraries;
    const bool flipped = device.orientation(Side::west) == Side::east;
    for (const NetId net : device.nets) {
      const NetIntent& facts = intent(net);
      const bool partner_here =
          !request.sideways && facts.mirror != net && std::ranges::count(device.nets, facts.mirror) > 0;
      request.nets.push_back({.name = circuit_.net_name(net),
                              .amps = facts.amps,
                              .mirror = partner_here ? local(facts.mirror) : no_net,
                              .on_left = facts.on_left != flipped,
                              .is_p_bulk = module_.wells.use(net).is_p_bulk,
                              .is_private = !facts.is_mentioned && net != module_.wells.supply &&
                                            net != module_.wells.substrate && !circuit_.is_port(net) &&
                                            only_user_[net] == index,
                              .is_critical = facts.net_class == NetClass::sensitive || facts.max_farads});
    }
    if (pending.kind->takes_a_file()) load_artwork(request);
    device.generator = make_faithfully(*pending.kind, std::move(request));
    for (const Diagnostic& warning : device.generator->warnings()) log_.add(warning);
  }

  /// What a template asks for comes before the netlist's fingers. A warning then says what that costs.
  std::unique_ptr<Generator> make_faithfully(const GeneratorKind& kind, Request request) const {
    const bool may_give_way = request.refolding == Refolding::faithful &&
                              std::ranges::any_of(request.elements, &Element::states_fingers) &&
                              (!inputs_.is_a_trial || request.elements.size() == 1);
    std::unique_ptr<Generator> made;
    if (may_give_way && DiagnosticLog().attempt([&] { made = kind.make(request); })) return made;
    if (may_give_way) request.refolding = Refolding::free;
    return kind.make(std::move(request));
  }

  void load_artwork(Request& request) const {
    const Element& element = request.elements[0];
    const std::filesystem::path folder = std::filesystem::path(request.where.file->name).parent_path();
    request.artwork =
        inputs_.load_artwork(folder / request.options.word("file"),
                             request.options.find<std::string>("cell").value_or(element.cell), request.where);
    if (element.definition == nullptr) return;
    request.definition = element.definition->is_from_the_pdk
                             ? inputs_.libraries->find(element.cell)->cell.black_box->definition
                             : process_text(*inputs_.deck, *element.definition, *inputs_.tech);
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
  WellPlanner& planner_;
  DiagnosticLog& log_;
  ByNet<std::optional<InstanceId>> only_user_;  ///< The device, if just one is on the net.
};

}  // namespace

Module bind_devices(ModuleBuilder& builder, const Inputs& inputs, WellPlanner& planner, DiagnosticLog& log) {
  Binder(builder, inputs, planner, log).bind();
  return std::move(builder.module());
}

}  // namespace cairo
