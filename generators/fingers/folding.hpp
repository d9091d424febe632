#pragma once

#include <functional>

#include "generators/generator.hpp"

namespace cairo {

/// How one transistor, or one unit of a mirror, is cut into fingers.
struct Folding {
  int per_row = 1;
  int rows = 1;
  Length finger_width;
  int split = 1;  ///< Each row's pattern is wrapped over this many rows of diffusion.

  int fingers() const { return per_row * rows; }
};

/// What bounds the ways to fold a width into fingers and rows.
struct FoldingLimits {
  double width_nm = 0;
  int multiple = 1;  ///< Of the finger count, so that every copy of a multiplied device is folded alike.
  std::optional<int> fingers;
  std::optional<int> rows;
  Length narrowest;
  Length preferred_narrowest;  ///< Given up if no folding is that wide.
  Length widest;
  bool prefers_exact_width = true;
  std::vector<int> natural_counts;  ///< Those that keep the netlist's fingers, or its W.
};

/// Whether fingers of this width carry the current that the netlist's do, or are as near as the taps allow.
bool keeps_current(const Request& request, const Element& element, Length finger_width);

/// The widest finger of a row that has a tap on one side.
Length widest_finger(const Technology& tech);

/// The limits that the request's options put on a unit that is 1/`units` of an element.
FoldingLimits folding_limits(const Request& request, const Element& element, int units = 1);

/// For each number of fingers in a row, the acceptable folding with the fewest rows. More rows of
/// narrower fingers would be as wide and taller.
/// Only those that keep W exactly are listed, unless the widest of their fingers is needlessly narrow.
std::vector<Folding> list_foldings(const Request& request, const FoldingLimits& limits,
                                   const std::function<bool(const Folding&)>& acceptable);

}  // namespace cairo
