#pragma once

#include "generators/common/covers.hpp"
#include "generators/fingers/array_style.hpp"

namespace cairo {

/// Draws the parts that every row of transistors is made of. Arrays and stacks decide only where they go.
class RowPainter {
 public:
  /// The cell and the style must outlive it.
  RowPainter(Cell& cell, const ArrayStyle& style)
      : cell_(cell), style_(style), tech_(style.tech), covers_(style.tech, style.type, cell) {}

  /// Source or drain diffusion. An empty box adds nothing.
  void add_junction(const Box& box, NetId net);
  /// A column of contacts in such diffusion.
  void add_junction_contacts(const Box& box, NetId net);
  /// The m1 line over a column of contacts that is centred on `x`. It is not drawn yet.
  Shape column_line(Length x, const Interval& y, NetId net) const;
  /// Draws an m1 line, with vias to those of `straps` that are on its net.
  void add_line(const Shape& line, const std::vector<Shape>& straps);
  /// Only those vias.
  void join_to_strap(const Shape& line, const std::vector<Shape>& straps);
  /// Raises a drawn m1 line to the style's spur layer, and leads it from there to its net's straps.
  void add_spurs(const Shape& line, const std::vector<Shape>& straps);

  /// A channel, and its poly over the heights `poly_y`.
  void add_finger(const Box& channel, const Interval& poly_y, NetId gate);
  /// Poly beside the diffusion with a row of contacts. Returns their field.
  Box add_gate_head(const Box& poly, NetId net);

  /// A strap on m2. A terminal's is repeated up to the style's layer.
  Shape add_strap(const Box& box, NetId net, bool is_terminal);

  /// The implants and wells over what is drawn.
  CoverPainter& covers() { return covers_; }

 private:
  /// Adds the vias and pads from a piece of an m1 line up to the spur layer, and returns the piece there.
  Shape raise(Shape line);

  Cell& cell_;
  const ArrayStyle& style_;
  const Technology& tech_;
  CoverPainter covers_;
};

}  // namespace cairo
