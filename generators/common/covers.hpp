#pragma once

#include "core/layout/cell.hpp"
#include "core/layout/face.hpp"

namespace cairo {

/// What one cover draws round a part. It does not grow past the `inner` side.
Box cover_box(const Technology& tech, const DeviceType& type, const Cover& cover, const Box& box,
              std::optional<Side> inner = std::nullopt);

/// How far a lone tap's implant and well reach from its centre line.
Length tap_reach(const Technology& tech, const DeviceType& type);

/// The layers that a type's covers use, and those of them that belong to its well.
LayerSet cover_layers(const DeviceType& type);
LayerSet well_layers(const Technology& tech, const DeviceType& type);

/// Poly, the conductors up to `top`, and the cuts between them.
LayerSet wiring_layers(const Technology& tech, LayerId top);

/// Draws a type's implants, wells and markers. A layer that covers the whole device becomes one box.
class CoverPainter {
 public:
  CoverPainter(const Technology& tech, const DeviceType& type, Cell& cell)
      : tech_(tech), type_(type), cell_(cell) {}

  /// `inner` is the side on which a row of heads meets its bodies.
  void paint(Part part, const Box& box, std::optional<Side> inner = std::nullopt);
  void finish(NetId well_net);

 private:
  const Technology& tech_;
  const DeviceType& type_;
  Cell& cell_;
  std::vector<Patch> whole_;
};

/// The smallest box round `box` whose sides are even numbers of grid steps, so that it can be centred.
Box evened(const Technology& tech, Box box);

}  // namespace cairo
