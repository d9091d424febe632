#pragma once

#include "core/layout/flatten.hpp"

namespace cairo {

/// The top two metals in squares, so large that any pattern of them keeps the design rules if nets stay
/// a square apart and none meets itself corner to corner. With an axis it holds the left half, and stands for
/// both.
class Raster {
 public:
  struct Square {
    int column = 0;
    int row = 0;
    bool is_upper = true;

    bool operator==(const Square&) const = default;
    int& operator[](Axis axis) { return axis == Axis::x ? column : row; }
    int operator[](Axis axis) const { return axis == Axis::x ? column : row; }
    Square moved(Axis axis, int by) const {
      return {column + (axis == Axis::x ? by : 0), row + (axis == Axis::y ? by : 0), is_upper};
    }
    Square turned_over() const { return {column, row, !is_upper}; }
  };

  /// `delicate` says, by flat net, which ones a supply should not lie over.
  Raster(const FlatLayout& flat, const Technology& tech, const Box& area, std::optional<Length> axis,
         const ByNet<bool>& delicate);

  Length pitch() const { return pitch_; }
  const std::optional<Length>& axis() const { return axis_; }
  int count(Axis axis) const { return axis == Axis::x ? columns_ : rows_; }
  size_t size() const { return states_.size(); }
  size_t index(const Square& square) const {
    const int at = (square.row * columns_ + square.column) * 2 + (square.is_upper ? 1 : 0);
    return static_cast<size_t>(at);
  }
  Square square(size_t index) const {
    const auto at = static_cast<int>(index / 2);
    return {at % columns_, at / columns_, index % 2 == 1};
  }
  bool holds(const Square& square) const {
    return square.column >= 0 && square.column < columns_ && square.row >= 0 && square.row < rows_;
  }
  bool is_on_axis(const Square& square) const { return axis_ && square.column == columns_ - 1; }
  LayerId layer(bool is_upper) const { return is_upper ? upper_ : lower_; }
  /// The outermost squares stretch to the edge of the area.
  Box box(const Square& square) const;
  /// The box, or its image if that lies further to the left.
  Box folded(const Box& box) const;
  /// The upper squares that overlap a box, which must be folded.
  std::vector<Square> squares_over(const Box& box) const;

  bool is_open(const Square& square, NetId net) const;
  bool is_owned(const Square& square, NetId net) const {
    return holds(square) && states_[index(square)].owner == net;
  }
  /// Over matched gates or a sensitive net.
  bool is_delicate(const Square& square) const { return states_[index(square)].is_delicate; }
  /// Whether the net's metal there would meet its own only at a corner.
  bool would_pinch(const Square& square, NetId net) const;
  /// The open squares in a line from this one, itself left out, up to `most`.
  int room_towards(const Square& square, Side side, NetId net, int most) const;
  void claim(const Square& square, NetId net);

 private:
  struct State {
    NetId owner = no_net;
    NetId neighbour = no_net;  ///< The one net that lies on or beside it.
    bool is_blocked = false;
    bool is_delicate = false;
  };

  void mark(const Box& box, bool is_upper, bool State::*flag);

  LayerId lower_;
  LayerId upper_;
  Box area_;
  std::optional<Length> axis_;
  Length pitch_;
  Point origin_;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<State> states_;
};

}  // namespace cairo
