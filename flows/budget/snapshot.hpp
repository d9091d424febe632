#pragma once

#include <set>

#include "cairo_layout/for_flows.hpp"
#include "formats/netlists/editable_circuit.hpp"

namespace cairo {

/// Known by names, which stay the same from one layout to the next.
struct Parasitic {
  enum class Kind { ground, coupling, junction, resistance };
  Kind kind = Kind::ground;
  std::string net;
  std::string
      other;  ///< The second net of a coupling, which sorts after the first; or a terminal, as "M1.s".

  auto operator<=>(const Parasitic&) const = default;
  std::string label() const;
  /// Femtofarads, square micrometres of diffusion, or ohms.
  const char* unit() const {
    return kind == Kind::junction ? "um2" : kind == Kind::resistance ? "Ohm" : "fF";
  }
};

/// The same parasitic, in whichever order the nets are given.
Parasitic coupling_between(const std::string& a, const std::string& b);

/// Each in its parasitic's own unit.
using ParasiticValues = std::map<Parasitic, double>;

/// One layout, as a budget sees it.
class Snapshot {
 public:
  explicit Snapshot(Result layout);

  const Result& layout() const { return layout_; }
  const Extracted& extracted() const { return extracted_; }
  const Module& module() const { return *evaluation_of(layout_).top; }
  /// The substrate's net, or empty.
  std::string ground() const {
    return extracted_.substrate == no_net ? "" : extracted_.name(extracted_.substrate);
  }

  /// All that it has. What is within one device, such as a net between resistor segments, is left out.
  const ParasiticValues& values() const { return values_; }
  /// The values of `known`. Any other coupling counts as capacitance to ground.
  ParasiticValues values_of(const ParasiticValues& known) const;
  const NetParasitics& net(const std::string& name) const { return extracted_.net(nets_.at(name)); }
  /// Whether two nets reach the same terminals of equal devices.
  bool are_alike(const std::string& a, const std::string& b) const;

  std::string netlist() const;
  std::string netlist_with(const ParasiticValues& additions) const;
  /// A net's resistances go only if all of them are to. Junctions belong to their devices, and stay.
  std::string netlist_without(const std::set<Parasitic>& dropped) const;
  /// The netlist's own devices and finger counts, with no junctions and no wiring.
  std::string nominal_netlist() const;

 private:
  void add_junctions();
  void add_to(EditableCircuit& copy, const Parasitic& parasitic, double added) const;

  Result layout_;
  Extracted extracted_;
  std::map<std::string, NetId> nets_;
  std::map<std::string, const TerminalNode*> terminals_;
  ParasiticValues values_;
};

}  // namespace cairo
