#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/geometry/polygons.hpp"
#include "core/geometry/transform.hpp"
#include "core/layout/gds_cell.hpp"
#include "core/netlist/circuit.hpp"

namespace cairo {

/// A box on one layer. Its role tells the extractor whether it is wiring or part of a device.
struct Shape {
  LayerId layer = no_layer;
  Box box;
  NetId net = no_net;
  Role role = Role::wiring;
};

/// A centre line with flush ends.
struct Wire {
  LayerId layer = no_layer;
  Point from;
  Point to;
  Length width;
  NetId net = no_net;
  Location where;  ///< Set for a wire that the template draws.

  Axis axis() const { return from.y == to.y ? Axis::x : Axis::y; }
  Box box() const {
    return Box::along(axis(), Interval::between(from[axis()], to[axis()]),
                      Interval::around(from[other(axis())], width));
  }
  static Wire filling(LayerId layer, const Box& box, Axis axis, NetId net) {
    const Length centre = box[other(axis)].centre();
    return {layer, Point::along(axis, box[axis].low, centre), Point::along(axis, box[axis].high, centre),
            box[other(axis)].size(), net};
  }
};

/// Room for cuts. The mask gets as many as fit.
struct Via {
  CutId cut;
  Box field;
  NetId net = no_net;
};

/// A box of metal that a wire may land on.
struct Patch {
  LayerId layer = no_layer;
  Box box;
};

/// Where a net can be reached from outside. The patches of one connector are joined inside the cell.
struct Connector {
  NetId net = no_net;
  std::vector<Patch> patches;
  std::string tied_port;  ///< Set if it is the pin of a second port on the net.
};

/// An area that routed wires must or should stay out of, on every layer.
struct KeepOut {
  enum class Kind {
    avoid,    ///< Wires cross it only to save a long way round.
    no_vias,  ///< Likewise, and none ends in it, so each loads all of it alike.
    strict,
  };
  Box box;
  Kind kind = Kind::strict;

  bool is_strict() const { return kind == Kind::strict; }
};

/// The diffusion of a source or a drain, as a transistor's model wants it.
struct Junction {
  double area_um2 = 0;
  double perimeter_um = 0;
};

/// A device as drawn. A resistor cut into segments has one for each.
struct DrawnDevice {
  std::string name;
  std::string element;  ///< The netlist's name for it; empty for a dummy.
  const DeviceType* type = nullptr;
  ByTerminal<NetId> nets;
  Length width;  ///< Over all fingers.
  Length length;
  int fingers = 1;
  int copies = 1;
  Junction drain;
  Junction source;
  double value = 0;  ///< Ohms or farads.
  int parallel_chains =
      1;            ///< The netlist's m, for a transistor or for the resistor that a segment is part of.
  char letter = 0;  ///< Of the netlist's card, for a model that may be called in two ways.
  std::vector<Box> gates;  ///< A transistor's, if it is no dummy. A stored layout does not keep them.
};

/// Geometry from outside, which reaches the GDSII untouched.
struct BlackBox {
  std::string element;     ///< Empty for a library's cell, which takes each instance's name.
  std::string model;       ///< With the parameters of its card. Empty for a tap or a filler.
  std::string definition;  ///< Its subcircuit, if the netlist has one.
  ByTerminal<NetId> nets;
  std::vector<std::pair<GdsLayer, Polygon>> artwork;
  std::vector<GdsLabel> labels;  ///< Kept for a library's cell, whose pins an extractor knows by them.
};

/// One placed use of a cell within another.
struct Instance {
  std::string name;
  CellId cell;
  Transform transform;
  ByNet<NetId> nets;  ///< For each port of the cell, the net here.
  Location where;
};

/// A generated device or a wired module, in symbolic form.
struct Cell {
  std::string name;
  bool is_module = false;
  std::string choice;  ///< The shape that a generator chose, in words.
  Box box = Box::none();
  ByNet<std::string> nets;
  size_t port_count = 0;    ///< The ports are the first nets.
  size_t global_count = 0;  ///< The last ports are global nets, which no .subckt line lists.

  std::vector<Shape> shapes;
  std::vector<Wire> wires;
  std::vector<Via> vias;
  ByInstance<Instance> instances;
  std::vector<Connector> connectors;
  std::vector<KeepOut> keep_outs;
  std::vector<Patch> slots;  ///< In wide metal. One on a layer of cuts is where the cell's vias have none.
  std::vector<DrawnDevice> devices;
  std::optional<BlackBox> black_box;
  Location where;
  bool has_fixed_outline = false;  ///< Its box was given, and so was each patch of its connectors.

  std::vector<TiedPort> tied_ports;
  std::optional<Length> axis;  ///< That a module's wires are mirrored in. A stored layout does not keep it.

  IdRange<NetId> ports() const { return {0, port_count}; }
  const std::string& pin_name(const Connector& connector) const {
    return connector.tied_port.empty() ? nets[connector.net] : connector.tied_port;
  }

  /// Both grow `box` to hold what they add.
  void add(const Shape& shape) {
    shapes.push_back(shape);
    box = box.hull(shape.box);
  }
  void add(const Wire& wire) {
    wires.push_back(wire);
    box = box.hull(wire.box());
  }
};

/// The symbolic layout. Every cell comes after the cells that it uses, so the top cell is last.
struct Layout {
  ByCell<Cell> cells;
  bool label_all_nets = false;

  const Cell& top() const { return cells.back(); }
};

}  // namespace cairo
