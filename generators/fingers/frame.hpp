#pragma once

#include "generators/fingers/array_style.hpp"

namespace cairo {

/// One folding, as the frame round it needs to know it.
struct ArraySize {
  int gates = 1;  ///< In each row, dummies included.
  int rows = 1;
  Length finger_width;
  bool has_dummies = false;
};

/// Every coordinate of a finger array, worked out in a time that does not depend on its fingers.
/// Listing shapes and drawing both use it, so a shape is always the size that was promised.
///
/// x is 0 at the left of the diffusion. Heights are for the first row, from the centre of its tap.
struct Frame {
  Frame(const ArrayStyle& style, const ArraySize& array_size);

  Interval column(int index) const { return {index * pitch, index * pitch + column_width}; }
  Interval gate(int index) const { return {index * pitch + column_width, (index + 1) * pitch}; }
  Interval mirrored(const Interval& x) const { return {diffusion.x.high - x.high, diffusion.x.high - x.low}; }

  ArraySize size;
  Length column_width;
  Length pitch;
  Box diffusion;
  Interval heads;    ///< The height of the contacted diffusion; more than a finger's if that is very narrow.
  Interval columns;  ///< The height of an m1 column, before it reaches out for anything.
  Interval straps_x;
  std::vector<Length> strap_y;

  bool has_lower_bar = false;
  Length lower_bar;
  Length upper_bar;
  Length bar_poly_width;
  Length least_bar_length;
  Length dummy_head_length;
  Length row_pitch;
  int taps = 1;

  /// A vertical m1 line beside the array that joins a net's straps. The right one is the left one's mirror
  /// image.
  struct Trunk {
    NetId left;
    NetId right;
    Interval x;  ///< Of the left one.
    bool mirrored = false;
  };
  std::vector<Trunk> trunks;
  Length port_x;    ///< Where the straps of mirrored nets end, on the left.
  Length middle;    ///< The height of central ports, in the whole array.
  Interval ring_x;  ///< The ring's left side.
  Interval taps_x;

  Box array;                   ///< All rows of diffusion.
  Box all;                     ///< With taps and poly.
  std::vector<Patch> extents;  ///< Bounds on where each layer is drawn.
  Box box;
};

}  // namespace cairo
