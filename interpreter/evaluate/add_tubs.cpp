#include "interpreter/evaluate/add_tubs.hpp"

#include <algorithm>

#include "generators/banded/bands.hpp"

namespace cairo {
namespace {

class TubMaker {
 public:
  TubMaker(Module& module, const Technology& tech) : module_(module), plan_(module.wells), tech_(tech) {}

  void run() {
    module_.need = visit(module_.root);
    if (!plan_.needs_a_tub(module_.need)) return;
    const NodeId whole = wrap(module_.root, module_.nodes[module_.root].children, module_.need);
    module_.nodes[module_.root].children = {whole};
    module_.need = plan_.settled(module_.need);
  }

 private:
  struct Run {
    std::vector<NodeId> children;
    BulkNeed need;
  };

  BulkNeed visit(NodeId id) {
    if (const std::optional<InstanceId> device = module_.nodes[id].device)
      return module_.devices[*device].need;
    std::vector<Run> runs;
    std::vector<NodeId> members = module_.nodes[id].children;  // A copy, as new nodes move the old.
    for (NodeId& child : members) {
      BulkNeed need = visit(child);
      if (lacks_a_ring(child)) {
        child = add_ring(child);
        module_.nodes[id].children = members;
        need.ground = plan_.substrate;
      }
      const std::optional<BulkNeed> both = runs.empty() ? std::nullopt : plan_.merged(runs.back().need, need);
      Run& run = both ? runs.back() : runs.emplace_back();
      run.children.push_back(child);
      run.need = both.value_or(need);
    }
    const BulkNeed ring = need_of_ring(module_.nodes[id].ring);
    if (runs.empty()) return ring;
    if (runs.size() == 1) {
      if (const std::optional<BulkNeed> all = plan_.merged(runs[0].need, ring)) return *all;
    }

    std::vector<NodeId> children;
    std::optional<BulkNeed> whole = ring;
    for (Run& run : runs) {
      if (plan_.needs_a_tub(run.need)) run.children = {wrap(id, run.children, run.need)};
      children.insert(children.end(), run.children.begin(), run.children.end());
      whole = plan_.merged(*whole, plan_.settled(run.need));
      if (!whole) {
        fail(Code::split_substrate, module_.nodes[id].where,
             "a ring on '{}' can surround only devices in that p-well",
             module_.circuit.net_name(ring.ground));
      }
    }
    module_.nodes[id].children = std::move(children);
    return *whole;
  }

  bool lacks_a_ring(NodeId id) const {
    const std::optional<InstanceId> device = module_.nodes[id].device;
    if (!device || module_.devices[*device].elements.empty()) return false;
    const DeviceType* type = module_.circuit.elements[module_.devices[*device].elements[0]].type;
    return type != nullptr && unringed_deep_well(tech_, *type);
  }

  NodeId add_ring(NodeId id) {
    const Device& device = module_.devices[*module_.nodes[id].device];
    if (plan_.substrate == no_net) {
      fail_with_hint(Code::split_substrate, device.where,
                     fmt::format("{} needs a substrate net for the ring round its deep well", device.name),
                     "give the cell a port named vss");
    }
    module_.nodes.push_back({.where = device.where, .children = {id}, .ring = plan_.substrate});
    return module_.nodes.size() - 1;
  }

  BulkNeed need_of_ring(NetId net) const {
    if (net == no_net) return {};
    return plan_.use(net).is_p_bulk ? BulkNeed{.ground = net} : BulkNeed{.n_well = net};
  }

  const Device& device_on(NetId ground, NodeId id) const {
    const auto is_in_need = [&](const Device& device) {
      return device.need.ground == ground && holds(id, device.node);
    };
    const auto found = std::ranges::find_if(module_.devices, is_in_need);
    return found == module_.devices.end() ? module_.devices.front() : *found;
  }

  bool holds(NodeId id, NodeId inner) const {
    return id == inner ||
           std::ranges::any_of(module_.nodes[id].children, [&](NodeId child) { return holds(child, inner); });
  }

  [[noreturn]] void reject(const BulkNeed& need, const Device& device) const {
    const std::string substrate =
        plan_.substrate == no_net ? "another net" : "'" + module_.circuit.net_name(plan_.substrate) + "'";
    const std::string ground = module_.circuit.net_name(need.ground);
    const bool lacks_supply = tech_.isolation.deep_well != no_layer && plan_.supply == no_net;
    fail_with_hint(
        Code::split_substrate, device.where,
        fmt::format("'{}' ties the substrate to '{}', but it is already on {}", device.name, ground,
                    substrate),
        tech_.isolation.deep_well == no_layer
            ? tech_.name + " has no deep well, so all n-channel bulks must be on one net"
        : lacks_supply
            ? "a p-well of its own needs a supply for its deep well; name one with --deep-well-net"
            : fmt::format("no deep well can hold it; make '{0}' the substrate with --substrate-net {0}",
                          ground));
  }

  NodeId wrap(NodeId parent, std::vector<NodeId> children, const BulkNeed& need) {
    const Node& outer = module_.nodes[parent];
    Node node{.where = outer.where,
              .axis = outer.axis,
              .children = std::move(children),
              .alignment = outer.alignment,
              .tub = plan_.tub_for(need)};
    const NodeId id = module_.nodes.size();
    const bool is_cut = node.tub->supply == no_net;
    module_.nodes.push_back(node);
    // A cut leaves two grounds joined through the silicon, which is no way to draw what a deep well could
    // hold.
    if (is_cut && (tech_.isolation.substrate_cut == no_layer || !plan_.use(need.ground).is_ground ||
                   (!need.stays_in_substrate && need.n_well == no_net)))
      reject(need, device_on(need.ground, id));
    if (!plan_.rings_deep_wells || plan_.substrate == no_net) return id;
    module_.nodes.push_back({.where = node.where, .children = {id}, .ring = plan_.substrate});
    return id + 1;
  }

  Module& module_;
  const WellPlan& plan_;
  const Technology& tech_;
};

}  // namespace

void add_tubs(Module& module, const Technology& tech) { TubMaker(module, tech).run(); }

}  // namespace cairo
