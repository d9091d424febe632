#pragma once

#include "core/netlist/circuit_tree.hpp"
#include "generators/logic/cell_libraries.hpp"
#include "interpreter/evaluate/well_plan.hpp"

namespace cairo {

/// The nets that the user names; no_net leaves the choice open.
struct WellChoices {
  NetId substrate = no_net;
  NetId supply = no_net;
  bool is_top = false;  ///< Otherwise its one ground stands for whatever its caller puts round it.
};

/// Decides, from the top of a hierarchy down, which net the substrate is on and which feeds the deep wells.
class WellPlanner {
 public:
  /// All must outlive it.
  WellPlanner(const Technology& tech, CircuitTree& tree, CellLibraries* libraries)
      : tech_(tech), tree_(tree), libraries_(libraries) {}

  /// For a top cell, or for one that its caller may isolate as a whole.
  WellPlan plan_alone(const Circuit& circuit, const WellChoices& choices = {});
  /// Adds the hidden ports to the circuit.
  WellPlan plan_within(Circuit& circuit, const Surroundings& surroundings);
  /// Empty if the instance's cell can be planned alone. `nets` are the caller's, for each port of that cell.
  std::optional<Surroundings> surroundings_of(const Element& instance, const ByNet<NetId>& nets,
                                              const WellPlan& caller);
  /// Of a device or a library's cell.
  BulkNeed need_of(const Element& element, const WellPlan& plan);
  /// For each port of an instance's cell, the caller's net.
  std::vector<NetId> port_nets(const Element& instance, const Circuit& caller);

 private:
  /// How many devices at or under one level have a bulk on one of its nets.
  struct Tally {
    size_t p_bulks = 0;
    size_t fixed_p_bulks = 0;  ///< Those that no deep well can hold.
    size_t n_wells = 0;
    bool is_high = false;
    bool is_a_source = false;    ///< Of a transistor whose bulk it is.
    bool is_walled_off = false;  ///< It ties a well of a device that is ringed by the substrate.
  };
  struct Survey {
    ByNet<Tally> nets;
    BulkNeed whole;                  ///< But for its ground.
    bool has_inner_grounds = false;  ///< On nets of the cells below that are not their ports.
    bool wants_substrate = false;    ///< A device needs the substrate, but has no terminal on it.
  };

  Survey survey(const Circuit& circuit);
  const Survey* survey_inside(const Element& instance);
  void add_cell(const Survey& inner, const ByNet<NetId>& nets, Survey& outer) const;
  void add_need(const BulkNeed& need, const Circuit& circuit, Survey& survey) const;
  void add_resistor_bulks(const Circuit& circuit, Survey& survey) const;
  const LibraryCell* library_cell(const Element& element) const;
  const CellLibraryFacts* device_library(const Element& element) const;
  WellPlan blank_plan(const Circuit& circuit, const Survey& survey) const;

  const Technology& tech_;
  CircuitTree& tree_;
  CellLibraries* libraries_;
  std::map<const Circuit*, Survey> surveys_;
};

}  // namespace cairo
