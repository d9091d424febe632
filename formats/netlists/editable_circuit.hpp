#pragma once

#include <functional>

#include "formats/netlists/netlists.hpp"

namespace cairo {

/// A copy of an extracted circuit whose devices and parasitics may be changed, to see what they do.
class EditableCircuit {
 public:
  /// The source must outlive the copy.
  explicit EditableCircuit(const Extracted& source);

  /// Dummies too. The occurrence gives a device's flat nets.
  void each_transistor(const std::function<void(DrawnDevice&, const Occurrence&)>& change);
  NetParasitics& net(NetId id) { return nets_[id]; }

  void drop_dummies();
  void drop_wiring();
  void drop_resistance(NetId id);
  void set_coupling(NetId a, NetId b, double femtofarads);
  /// In series with every terminal on a node of the source's network.
  void add_resistance(NetId id, const TerminalNode& terminal, double ohms);
  /// Leaves one device for each element of the netlist: no dummies, and a resistor's segments as one.
  void keep_only_elements();

  std::string spice(SpiceDetail detail) const;

 private:
  const Extracted& source_;
  IdTable<OccurrenceId, Cell> cells_;  ///< Without geometry.
  Parasitics nets_;
};

}  // namespace cairo
