#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/netlist/deck.hpp"
#include "core/technology/technology.hpp"

namespace cairo {

/// Positions in `Element::nets`.
namespace pin {
constexpr TerminalId drain(0), gate(1), source(2), bulk(3);
constexpr TerminalId top_plate(0), bottom_plate(1);
constexpr TerminalId first_end(0), second_end(1), resistor_bulk(2);
}  // namespace pin

/// Values that replace the netlist's own: "wi" for a parameter, "M1.w" for one element's. Names ignore case.
using Sizes = std::map<std::string, double>;

/// How a card's numbers became sizes.
struct Reading {
  const Card* card = nullptr;  ///< Null for an element that a template made.
  double unit = 1;             ///< In metres.
  const char* unit_from = "";
  bool width_is_per_finger = false;
};

/// One device of a circuit, with its sizes worked out.
struct Element {
  std::string name;
  Location where;
  DeviceKind kind = DeviceKind::cell;
  const DeviceType* type = nullptr;
  ByTerminal<NetId> nets;

  Length width;  ///< Of one copy, over all its fingers. Zero for a passive given by value.
  Length length;
  int fingers = 1;
  bool states_fingers = false;  ///< The netlist says how many, so their width is part of the size.
  int copies = 1;
  double value = 0;  ///< Ohms or farads of one copy, for a passive given by value.
  double amps = 0;

  std::string cell;  ///< What an instance calls.
  const Subcircuit* definition = nullptr;
  Sizes arguments;
  Reading reading;

  Length total_width() const { return copies * width; }
};

/// A port that a wire inside its cell joins to an earlier or a stronger one, so that it is only a name.
struct TiedPort {
  std::string name;
  size_t position = 0;  ///< On the .subckt line.
  NetId net = no_net;
};

/// One subcircuit, evaluated for a technology. Its ports are its first nets.
struct Circuit {
  std::string name;
  Location where;
  ByNet<std::string> nets;
  size_t port_count = 0;
  size_t declared_port_count = 0;  ///< Global nets follow the ports of the .subckt line.
  std::vector<TiedPort> tied_ports;
  ByNet<double> net_amps;
  std::vector<Element> elements;
  Diagnostics warnings;
  std::map<std::string, NetId> net_ids;  ///< By name in lower case.
  std::map<std::string, std::string>
      joined_nets;  ///< From a name in lower case to the net that it became part of.

  void join(const std::string& net, const std::string& survivor);
  std::string surviving_name(std::string_view net) const;
  NetId find_net(std::string_view net) const;
  NetId add_net(const std::string& net);
  /// Adds a port that no .subckt line lists, and renumbers the nets after it.
  NetId add_hidden_port(std::string wanted);
  /// "M1" also finds "XM1". Returns -1 for none.
  int find_element(std::string_view element) const;
  const std::string& net_name(NetId net) const { return nets[net]; }
  IdRange<NetId> ports() const { return {0, port_count}; }
  IdRange<NetId> global_ports() const { return {declared_port_count, port_count}; }
  bool is_port(NetId net) const { return net.index() < port_count; }
};

/// `sizes` apply to this subcircuit; `file_sizes` to the parameters outside any subcircuit. With `errors`,
/// faulty cards are reported there and left out.
Circuit elaborate(const Deck& deck, const Subcircuit& subcircuit, const Technology& tech,
                  const Sizes& sizes = {}, const Sizes& file_sizes = {}, DiagnosticLog* errors = nullptr);

/// In words, for the report. Empty for an element with no card.
std::string describe_reading(const Element& element);

/// Rejects a size that the process cannot make.
void check_size(const Element& element, const Technology& tech);

}  // namespace cairo
