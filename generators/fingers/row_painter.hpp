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
  /// Draws an m1 line, with vias to its net's strap if that is among `straps`.
  void add_line(const Shape& line, const std::vector<Shape>& straps);
  /// Only those vias.
  void join_to_strap(const Shape& line, const std::vector<Shape>& straps);

  /// A channel, and its poly over the heights `poly_y`.
  void add_finger(const Box& channel, const Interval& poly_y, NetId gate);
  /// Poly beside the diffusion with a row of contacts. Returns their field.
  Box add_gate_head(const Box& poly, NetId net);

  /// A strap of its net's width on m2, centred on `y`. A terminal's is repeated up to the style's layer.
  Shape add_strap(const Interval& x, Length y, NetId net, bool is_terminal);

  /// The implants and wells over what is drawn.
  CoverPainter& covers() { return covers_; }

 private:
  Cell& cell_;
  const ArrayStyle& style_;
  const Technology& tech_;
  CoverPainter covers_;
};

}  // namespace cairo
