// The two cures for an antenna that no jumper reaches: a diode, which leads the charge away, and more gate
// area, which shares it. Both go into the slicing tree, so they are spaced, isolated and wired like any
// device.
#include "interpreter/evaluate/protect_gates.hpp"

#include <algorithm>
#include <cmath>

#include "core/technology/device_class.hpp"

namespace cairo {
namespace {

class GateProtector {
 public:
  GateProtector(ModuleBuilder& builder, const Inputs& inputs, DiagnosticLog& log)
      : builder_(builder),
        module_(builder.module()),
        tech_(*inputs.tech),
        is_top_(module_.circuit.name == inputs.subcircuit->name),
        is_symmetric_(
            std::ranges::any_of(module_.intents, [](const NetIntent& net) { return net.mirror != no_net; })),
        log_(log) {}

  void protect(const GateProtection& wanted) {
    const auto device = std::ranges::find(module_.devices, wanted.device, &Device::name);
    const NetId net = module_.circuit.find_net(wanted.net);
    if (device == module_.devices.end() || device->elements.empty() || net == no_net) return;
    const Device exposed = *device;  // A copy, as new devices move the old.

    // Symmetry needs one on each side. They go on a mirrored pair, or else share the work.
    const NetIntent& intent = module_.intent(net);
    std::vector<NetId> nets{net};
    if (is_symmetric_)
      nets.insert(intent.on_left ? nets.end() : nets.begin(), intent.mirror == no_net ? net : intent.mirror);
    const auto share = static_cast<double>(std::ranges::count(nets, net));
    std::vector<Element> elements;
    for (const NetId own : nets) {
      const std::optional<Element> element = wanted.gate_um2 > 0
                                                 ? dummy_for(exposed, own, wanted.gate_um2 / share)
                                                 : diode_for(exposed, own, wanted.diode_um2 / share);
      if (!element) return;
      elements.push_back(*element);
    }
    std::vector<NodeId> added;
    for (size_t i = 0; i < nets.size(); ++i) added.push_back(add(elements[i], exposed, nets[i]));
    if (is_symmetric_) builder_.make_twins(added[0], added[1], exposed.where);
    flank(block_of(exposed.node), added);
  }

 private:
  const Element& first_of(const Device& device) const { return module_.circuit.elements[device.elements[0]]; }

  /// A bulk that follows a signal could open the diode, so only a ground or a supply will do.
  NetId safe_bulk(const Device& exposed, Bulk bulk) const {
    const WellPlan& wells = module_.wells;
    if (bulk != Bulk::n_well)
      return is_top_ || wells.use(wells.substrate).is_ground ? wells.substrate : no_net;
    const Element& element = first_of(exposed);
    const bool is_in_a_well = element.kind == DeviceKind::mos && element.type->mos.p_channel;
    return is_in_a_well && wells.use(element.nets[pin::bulk]).is_power ? element.nets[pin::bulk] : no_net;
  }

  std::optional<Element> diode_for(const Device& exposed, NetId net, double um2) const {
    const DeviceType* gate_type = first_of(exposed).type;
    const bool is_thick = gate_type != nullptr && tech_.has_thick_oxide(*gate_type);
    std::optional<Element> best;
    for (const size_t index : tech_.antenna_diodes) {
      const DeviceType& type = tech_.devices[index];
      const Length side = max(tech_.even(Length::from_um(std::sqrt(um2))), type.min_width, type.min_length);
      Element diode{.kind = type.device_class->kind, .type = &type, .width = side, .length = side};
      for (const TerminalType& terminal : type.terminals)
        diode.nets.push_back(terminal.bulk == Bulk::none ? net : safe_bulk(exposed, terminal.bulk));
      if (std::ranges::count(diode.nets, no_net) > 0 || std::ranges::count(diode.nets, net) != 1) continue;
      // The first will do, unless a later one has the gate's own oxide, and so stands its voltage.
      if (!best ||
          (tech_.has_thick_oxide(*best->type) != is_thick && tech_.has_thick_oxide(type) == is_thick))
        best = diode;
    }
    return best;
  }

  /// Where the module has a transistor whose bulk is the supply, all four terminals lie on that one net.
  std::optional<Element> dummy_for(const Device& exposed, NetId net, double um2) const {
    const auto has_it_as_bulk = [&](const Element& e) {
      return e.kind == DeviceKind::mos && e.nets[pin::bulk] == net;
    };
    const std::vector<Element>& elements = module_.circuit.elements;
    const auto on_net = std::ranges::find_if(elements, has_it_as_bulk);
    const Element& model =
        on_net == elements.end() || has_it_as_bulk(first_of(exposed)) ? first_of(exposed) : *on_net;
    if (model.kind != DeviceKind::mos) return std::nullopt;
    const NetId bulk = model.nets[pin::bulk];
    const Length length = max(model.type->min_length, tech_.snap(Length::from_um(1)));
    // Whole tenths of a micrometre fold into many counts of fingers.
    const Length width = round_up(Length::from_um(std::max(1.0, um2 / length.um())), 20 * tech_.grid);
    return Element{.kind = DeviceKind::mos,
                   .type = model.type,
                   .nets = {bulk, net, bulk, bulk},
                   .width = width,
                   .length = length};
  }

  NodeId add(Element element, const Device& exposed, NetId net) {
    for (int number = 1; element.name.empty() || module_.circuit.find_element(element.name) >= 0; ++number)
      element.name = fmt::format("{}_antenna_dummy{}", exposed.name, number);
    element.where = exposed.where;
    log_.add({Code::antenna_protected, exposed.where,
              fmt::format("'{}' in '{}' would break an antenna rule, so it gets {}, {} of {:g} x {:g} um",
                          module_.circuit.net_name(net), module_.circuit.name, element.name,
                          element.type->device_class->noun, element.width.um(), element.length.um())});
    const GeneratorKind* kind = find_generator(element.type->device_class->generator);
    Device device{.name = element.name, .where = exposed.where, .is_dummy = true};
    return builder_.add_device(std::move(device),
                               {.kind = kind, .elements = {builder_.add_element(std::move(element))}});
  }

  bool holds(NodeId block, NodeId inner) const {
    return block == inner || std::ranges::any_of(module_.nodes[block].children,
                                                 [&](NodeId child) { return holds(child, inner); });
  }

  /// The least block round a device that may have new neighbours. A ring keeps what it holds, and a row of a
  /// symmetric module grows only at its ends.
  NodeId block_of(NodeId device) const {
    for (NodeId id = module_.root;;) {
      const Node& node = module_.nodes[id];
      if (id == device || node.ring != no_net ||
          (is_symmetric_ && node.axis == Axis::x && node.children.size() > 1))
        return id;
      id = *std::ranges::find_if(node.children, [&](NodeId child) { return holds(child, device); });
    }
  }

  /// The last of `added` goes east of the block, and any other west of it.
  void flank(NodeId block, const std::vector<NodeId>& added) {
    std::vector<NodeId> row = added;
    row.insert(row.end() - 1, block);
    const NodeId group = builder_.add_node({.where = module_.nodes[block].where});
    for (Node& node : module_.nodes) std::ranges::replace(node.children, block, group);
    if (block == module_.root) module_.root = group;
    module_.nodes[group].children = std::move(row);
  }

  ModuleBuilder& builder_;
  Module& module_;
  const Technology& tech_;
  bool is_top_;
  bool is_symmetric_;
  DiagnosticLog& log_;
};

}  // namespace

void protect_gates(ModuleBuilder& builder, const Inputs& inputs, DiagnosticLog& log) {
  for (const GateProtection& wanted : inputs.protections) {
    if (wanted.circuit == builder.circuit().name) GateProtector(builder, inputs, log).protect(wanted);
  }
}

}  // namespace cairo
