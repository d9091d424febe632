#pragma once

#include <span>

#include "generators/fingers/array_style.hpp"
#include "generators/stack/trails.hpp"

namespace cairo {

/// One row of a stack, from left to right. Fingers hang from y = 0, with the gates' heads above them.
struct StackRow {
  struct Column {
    NetId net = no_net;
    Length left_width;  ///< Of the finger on that side; zero at an end.
    Length right_width;
    Length height;
    Interval x;     ///< From gate to gate.
    Interval body;  ///< The part that has the full height.
    bool is_contacted = true;
    bool rises = false;  ///< Its metal runs up into a head on its own net.
  };
  struct Gate {
    size_t element = 0;
    Length width;
    Interval x;
    size_t column = 0;  ///< On its left.
  };
  /// The contact of neighbouring gates on one net.
  struct Head {
    NetId net = no_net;
    Interval poly;
    Interval metal;
    Interval stub;  ///< Of the metal that crosses its strap.
    bool meets_a_column = false;
  };
  /// An m2 line over the diffusion or over the heads.
  struct Strap {
    NetId net = no_net;
    Interval x;
    Length width;
    std::optional<Side> exit;  ///< It runs on to this edge, where the router is sure to reach it.
    bool is_terminal = false;
    size_t track = 0;
  };

  std::vector<Column> columns;
  std::vector<Gate> gates;
  std::vector<Head> heads;
  std::vector<Strap> column_straps;
  std::vector<Strap> gate_straps;
  Interval x;
};

/// `is_private` marks the nets that nothing outside this row uses.
StackRow arrange_row(const Request& request, const ArrayStyle& style, std::span<const Finger> fingers,
                     const ByNet<bool>& is_private);
/// Decides which nets need straps, and puts those on as few tracks as it can.
void add_straps(StackRow& row, const ArrayStyle& style, const ByNet<bool>& is_private);
/// How many tracks the straps lie on.
size_t track_count(const std::vector<StackRow::Strap>& straps);

/// Rows come in twos, back to back round one tap; an odd one is at the bottom, with its tap outside.
Cell draw_stack(const Request& request, const ArrayStyle& style, const std::vector<StackRow>& rows);

}  // namespace cairo
