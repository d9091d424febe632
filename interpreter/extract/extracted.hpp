#pragma once

#include <set>

#include "core/layout/tile.hpp"
#include "interpreter/extract/parasitics.hpp"
#include "interpreter/extract/supply_drop.hpp"

namespace cairo {

/// A layout with its parasitics and what the template said about its nets: all that the reports are made
/// from.
struct Extracted {
  const Technology& tech;
  const FlatLayout& flat;
  const Parasitics& nets;
  NetId substrate = no_net;
  ByNet<double> amps;  ///< 0 if unknown.
  std::vector<std::pair<NetId, NetId>> symmetric;
  std::map<std::string, const Element*> elements;            ///< By their path and name.
  std::vector<std::pair<std::string, std::string>> matched;  ///< Transistors that are drawn to match.
  std::vector<NetId> supplies;
  std::set<std::pair<NetId, NetId>>
      isolated;  ///< Each p-well's net, and its deep well's; no_net for a substrate cut.
  const std::vector<SupplyDrop>* drops = nullptr;  ///< Of the nets with a mesh or a bound on their drop.
  const Tile* tile = nullptr;                      ///< If the top cell is one.
  std::string corner;                              ///< Empty for the nominal one.

  const Cell& top() const { return flat.top(); }
  const NetParasitics& net(NetId id) const { return nets[id]; }
  const std::string& name(NetId id) const { return flat.nets[id]; }

  /// A device terminal's place in its net's network, if it has one.
  const TerminalNode* terminal(OccurrenceId occurrence, NetId id, Role role) const;
  const SupplyDrop* drop_of(NetId id) const;
  /// The most that the net can carry.
  double amps_limit(NetId id) const;
  double imbalance(const std::pair<NetId, NetId>& pair) const;
};

/// A netlist element as it was drawn, with its segments added up.
struct Drawn {
  std::string name;
  DrawnDevice device;
  const Occurrence* occurrence = nullptr;
  int segments = 1;
  std::optional<DrawnDevice> merged;  ///< A capacitor's plate of between one and two units.
};

/// Every element of the netlist, throughout the hierarchy. Dummies are left out.
std::vector<Drawn> drawn_elements(const FlatLayout& flat);

/// The most that the width of a transistor's fingers changes its current. Empty if that is not known.
std::optional<double> current_change_percent(const Technology& tech, const Element& element,
                                             const DrawnDevice& drawn);

/// One terminal of one device, as the reports name it: "X1/M2" and "d".
struct NamedTerminal {
  std::string device;
  std::string pin;
  NetId net = no_net;
  const TerminalNode* node = nullptr;
  bool is_dummy = false;
  std::string port;  ///< What a black box's subcircuit calls it, where `pin` is only a number.
};

/// The terminals on each net.
ByNet<std::vector<NamedTerminal>> named_terminals(const Extracted& extracted);

}  // namespace cairo
