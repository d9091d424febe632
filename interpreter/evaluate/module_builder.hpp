#pragma once

#include <map>

#include "interpreter/evaluate/call.hpp"
#include "interpreter/evaluate/evaluate.hpp"
#include "interpreter/evaluate/well_planner.hpp"

namespace cairo {

/// A generator call. The generator is made once the whole module is known, since currents, symmetry
/// and orientation may be stated after it.
struct PendingDevice {
  const GeneratorKind* kind = nullptr;
  std::vector<size_t> elements;
  Options options;
  std::map<std::string, NetId> option_nets;  ///< no_net for one that is not given.
};

/// One module while its statements run: what its names mean, and what has been placed where.
class ModuleBuilder {
 public:
  /// Without a netlist, any name is taken to be an element or a net.
  ModuleBuilder(Circuit circuit, const Location& where, bool has_netlist);

  Module& module() { return module_; }
  Circuit& circuit() { return module_.circuit; }
  bool has_netlist() const { return has_netlist_; }

  /// The first alias for a name wins, so a caller's overrides the module's own.
  void alias(const std::string& from, const std::string& to) { aliases_.try_emplace(from, to); }
  std::optional<size_t> find_element(const std::string& name);
  size_t element(const Operand& operand);
  size_t add_element(Element element);
  NetId net(const Operand& operand);
  NetIntent& intent(NetId net);
  NetId add_net(const std::string& name) { return circuit().add_net(aliased(name)); }

  NodeId add_node(Node node);
  NodeId add_device(Device device, PendingDevice pending);
  Node& node(NodeId id) { return module_.nodes[id]; }
  /// The device that draws an element.
  std::optional<InstanceId> owner(size_t element) const;

  /// Options for whichever generator comes to draw an element.
  std::multimap<size_t, Settings> preferences;

  /// Blocks are placed into the innermost open container.
  void open(NodeId container) { open_.push_back(container); }
  void close() { open_.pop_back(); }
  void place(NodeId block, const Location& where);
  void orient(NodeId block, Orientation orientation, const Location& where);
  void make_twins(NodeId leader, NodeId follower, const Location& where);
  void note_wires_in(NodeId block) { wired_.push_back(block); }

  /// It is planned when first asked for, and the choices cannot change after that.
  const WellPlan& wells(WellPlanner& planner);
  void fix_wells(WellPlan plan) {
    module_.wells = std::move(plan);
    has_wells_ = true;
  }
  /// Counts only in a top module, and there the first choice wins.
  void choose_net(NetId WellChoices::*role, NetId net, const Location& where);
  WellChoices well_choices;

  /// After an error or an unknown condition, a device may be unplaced for that reason alone.
  void doubt_completeness() { doubtful_ = true; }
  void check_complete(DiagnosticLog& log);
  const ByInstance<PendingDevice>& pending() const { return pending_; }

 private:
  const std::string& aliased(const std::string& name) const;
  void gather_devices(NodeId block, std::vector<InstanceId>& devices) const;

  Module module_;
  bool has_netlist_;
  bool doubtful_ = false;
  bool has_wells_ = false;
  std::map<std::string, std::string> aliases_;
  ByInstance<PendingDevice> pending_;
  std::map<size_t, InstanceId> owners_;
  std::map<NodeId, Location> placed_;
  std::vector<NodeId> open_;
  std::vector<NodeId> wired_;
};

/// Makes the generators, works out currents and wells, and gives up the finished module.
Module bind_devices(ModuleBuilder& builder, const Inputs& inputs, WellPlanner& planner, DiagnosticLog& log);

}  // namespace cairo
