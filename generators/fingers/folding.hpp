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

struct FoldingLimits {
  double width_nm = 0;
  int multiple = 1;  ///< Of the finger count, so that every copy of a multiplied device is folded alike.
  std::optional<int> fingers;
  std::optional<int> rows;
  Length narrowest;
  Length preferred_narrowest;  ///< Given up if no folding is that wide.
  Length widest;
};

/// The limits that the request's options put on a unit that is 1/`units` of an element.
FoldingLimits folding_limits(const Request& request, const Element& element, int units = 1);

/// For each number of fingers in a row, the acceptable folding with the fewest rows. More rows of
/// narrower fingers would be as wide and taller.
std::vector<Folding> list_foldings(const FoldingLimits& limits, Length grid,
                                   const std::function<bool(const Folding&)>& acceptable);

}  // namespace cairo
