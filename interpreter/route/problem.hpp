#pragma once

#include "interpreter/evaluate/module.hpp"

// What the automatic router is given and what it returns. It knows nothing of templates or devices.
namespace cairo {

/// Metal that is already joined, such as one terminal's straps.
using Patches = std::vector<Patch>;

/// Where a net must reach the edge of the cell.
struct PinGoal {
  std::optional<Side> side;  ///< The nearest, if unset.
  LayerId layer = no_layer;
  std::optional<Length> at;
  bool through = false;
};

/// What to join for one net, and with what wire.
struct NetGoal {
  std::vector<Patches> terminals;  ///< Pieces of existing metal, to be joined.
  std::vector<PinGoal> pins;
  std::vector<Length> widths;        ///< From m2 upwards.
  std::vector<Length> least_widths;  ///< For a branch that does not fit otherwise.
  NetClass net_class = NetClass::plain;
  bool shielded = false;
  NetId mirror = no_net;
  bool is_paired = false;    ///< Its image is another net.
  bool best_effort = false;  ///< Terminals that cannot be reached are left out.
};

/// One module's nets and obstacles.
struct RoutingProblem {
  Box content;                      ///< Wires outside it make the cell larger.
  PerSide<int> outer_tracks;        ///< How many they may use.
  std::vector<Box> blocks;          ///< Tracks are laid near their edges.
  Length channel;                   ///< How far out from those edges.
  std::vector<Shape> metal;         ///< Everything already on the routing layers.
  std::vector<Shape> paired_below;  ///< The m1 of nets that have an image.
  std::vector<Via> vias;
  std::vector<KeepOut> keep_outs;
  std::optional<Length> axis;     ///< Of symmetry.
  bool has_fine_tracks = false;   ///< Short straps get tracks of their own, between the regular ones.
  bool mirror_undeclared = true;  ///< Also mirror the nets that nobody asked to be, where they allow it.
  ByNet<NetGoal> nets;

  const NetGoal& net(NetId id) const { return nets[id]; }
};

/// The metal that the router adds to one net.
struct NetRoute {
  std::vector<Wire> wires;
  std::vector<Via> vias;
  std::vector<size_t> unreached;  ///< Terminals, for a best-effort net.
};

/// A place where a net did not fit.
struct RoutingFailure {
  NetId net = no_net;
  Box where;
  std::optional<Axis> crowded;  ///< The axis along which wires lack room, if known.
};

/// The routes are legal only if there are no failures.
struct Routing {
  ByNet<NetRoute> routes;
  Box boundary;  ///< Wires to pins run out to here.
  std::vector<RoutingFailure> failures;
  std::vector<NetId> not_mirrored;
};

/// Routes every net. The same problem always gives the same routes.
Routing route_nets(const RoutingProblem& problem, const Technology& tech);

/// The least box round them, on whatever layers.
inline Box hull_of(const Patches& patches) {
  Box box = Box::none();
  for (const Patch& patch : patches) box = box.hull(patch.box);
  return box;
}

/// The box's image in the vertical line at `axis`.
inline Box reflected(const Box& box, Length axis) {
  return {{2 * axis - box.x.high, 2 * axis - box.x.low}, box.y};
}

}  // namespace cairo
