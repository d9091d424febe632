#pragma once

#include <memory>

#include "core/netlist/circuit.hpp"
#include "generators/logic/logic_row.hpp"
#include "interpreter/evaluate/well_plan.hpp"

namespace cairo {

/// A circuit as a graph of elements and nets, with an edge for each terminal.
class NetGraph {
 public:
  struct Contact {
    size_t element = 0;
    TerminalId terminal;
  };

  /// Only the first `named_ports` may get rails, since a template cannot name a hidden one.
  explicit NetGraph(const Circuit& circuit, size_t named_ports = ~size_t{0});
  ~NetGraph();

  const Circuit& circuit() const { return circuit_; }
  const Element& element(size_t index) const { return circuit_.elements[index]; }
  NetId net(size_t element, TerminalId terminal) const { return circuit_.elements[element].nets[terminal]; }
  bool is_mos(size_t index) const { return element(index).kind == DeviceKind::mos; }

  std::vector<Contact> contacts(NetId net) const;
  /// The elements that can be reached from one without crossing a supply, the nearest first.
  std::vector<size_t> neighbourhood(size_t element) const;

  bool is_supply(NetId net) const { return net == no_net || is_supply_[net]; }
  /// The supplies that get rails; no_net if there is none.
  NetId ground() const { return ground_; }
  NetId power() const { return power_; }

  /// Its source sits on the drain of a transistor of its own polarity, whose source is on a supply.
  bool is_cascode(size_t transistor) const;

  /// These are set by whoever knows the module's place in the hierarchy.
  WellPlan wells;
  const Technology* tech = nullptr;
  std::map<size_t, RowKey> logic_cells;  ///< By element.

 private:
  void find_supplies(size_t named_ports);

  struct Graph;
  const Circuit& circuit_;
  std::unique_ptr<Graph> graph_;
  ByNet<bool> is_supply_;
  NetId ground_ = no_net;
  NetId power_ = no_net;
};

/// Of one kind and size, so that they could be each other's image.
bool are_alike(const Element& a, const Element& b);

}  // namespace cairo
