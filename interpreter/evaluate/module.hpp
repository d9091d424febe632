#pragma once

#include <memory>
#include <optional>

#include "generators/generator.hpp"
#include "interpreter/evaluate/well_plan.hpp"

// What evaluating a template gives: a tree of devices with their possible shapes, and how to wire them.
namespace cairo {

struct Module;
using NodeId = size_t;

/// A leaf of the slicing tree: a generated device, or a module bound to a subcircuit instance.
struct Device {
  std::string name;
  Location where;
  std::shared_ptr<const Generator> generator;
  std::shared_ptr<const Module> module;
  ByNet<NetId> nets;  ///< For each of its ports, the net in this module.
  Orientation orientation;
  std::optional<InstanceId> twin;  ///< The device whose shape it takes.
  NodeId node = 0;
  const GeneratorKind* kind = nullptr;
  std::vector<size_t> elements;
  BulkNeed need;
  bool is_dummy = false;  ///< It is there for an antenna rule, and has no element in the circuit.
};

/// Where a node's children lie across its axis.
enum class Alignment { centre, low, high };

/// A node of the slicing tree: one device, or children in a line.
struct Node {
  Location where;
  std::optional<InstanceId> device;
  Axis axis = Axis::x;  ///< Along which its children follow each other.
  std::vector<NodeId> children;
  Alignment alignment = Alignment::centre;
  bool stretches = false;  ///< It spreads its children over all the room that its parent has across.
  PerSide<Length> surround;
  NetId ring = no_net;
  std::optional<Tub> tub;
};

/// A net's straps on one device.
struct Terminal {
  InstanceId device;
  NetId net = no_net;
  std::string name;
};

/// A position that is known only once the devices are placed.
struct Coordinate {
  enum class Kind { constant, box_edge, abutment_edge, terminal_edge, sum, scaled, least, most };
  Kind kind = Kind::constant;
  std::optional<Axis> axis;  ///< Empty for a distance.
  double factor = 0;         ///< Nanometres for a constant.
  NodeId node = 0;
  Terminal terminal;
  Side side = Side::west;
  std::vector<std::shared_ptr<const Coordinate>> operands;
  int size = 1;  ///< Of the whole expression, which is bounded so that resolving it is.
};
using Position = std::shared_ptr<const Coordinate>;

/// A wire that the template draws, leg by leg from a terminal.
struct WirePlan {
  struct Leg {
    Location where;
    Axis axis = Axis::x;
    LayerId layer = no_layer;
    std::variant<Position, Terminal> target;
    std::optional<Length> width;  ///< Follows the net's current if unset.
  };
  Location where;
  Terminal start;
  Position at;
  std::vector<Leg> legs;
};

/// A supply rail along one side.
struct RailPlan {
  Location where;
  NetId net = no_net;
  Side side = Side::south;
  LayerId layer = no_layer;
  Length width;  ///< Zero for the default.
};

/// A pin that the template asks for.
struct PinPlan {
  Location where;
  NetId net = no_net;
  Side side = Side::west;
  LayerId layer = no_layer;  ///< Any, if unset.
  std::optional<std::variant<Position, Terminal>> at;
  bool through = false;
};

/// What the router keeps apart, and routes first or last.
enum class NetClass { plain, sensitive, noisy, supply };

/// A limit on the capacitance between a net and another, or on the difference of their totals.
struct PairBound {
  Location where;
  NetId other = no_net;
  double farads = 0;
  bool is_mismatch = false;
};

/// What the template says of one net.
struct NetIntent {
  Location where;
  bool is_mentioned = false;  ///< The template names it or one of its terminals.
  NetClass net_class = NetClass::plain;
  double amps = 0;  ///< That its straps and wires are sized for.
  bool has_mesh = false;
  double mesh_amps = 0;
  Length width;
  NetId shield = no_net;
  NetId underlay = no_net;
  NetId mirror = no_net;  ///< Itself, for a net that is its own mirror image.
  bool on_left = false;
  Location symmetry_where;
  std::optional<double> max_farads;
  std::optional<double> max_ohms;
  std::optional<double> max_drop_volts;
  std::vector<PairBound> pair_bounds;

  double whole_amps() const { return amps + mesh_amps; }
};

/// One subcircuit with its devices, their slicing tree, and the plans for its wires.
struct Module {
  Circuit circuit;
  Location where;
  ByInstance<Device> devices;
  std::vector<Node> nodes;
  NodeId root = 0;
  WellPlan wells;
  BulkNeed need;  ///< Of all of it, once its own tubs are drawn.

  ByNet<NetIntent> intents;
  std::vector<WirePlan> wires;
  std::vector<RailPlan> rails;
  std::vector<PinPlan> pins;
  std::vector<NodeId> keep_outs;

  const NetIntent& intent(NetId net) const { return intents[net]; }
  /// Whether the net's image is another net.
  bool is_paired(NetId net) const {
    return intents.has(net) && intents[net].mirror != no_net && intents[net].mirror != net;
  }
};

}  // namespace cairo
