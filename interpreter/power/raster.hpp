#pragma once

#include "core/layout/flatten.hpp"

namespace cairo {

/// The top two metals in square tiles, so large that any pattern of them keeps the design rules if nets stay
/// a tile apart and none meets itself corner to corner. With an axis it holds the left half, and stands for
/// both.
class Raster {
 public:
  struct Tile {
    int column = 0;
    int row = 0;
    bool is_upper = true;

    bool operator==(const Tile&) const = default;
    int& operator[](Axis axis) { return axis == Axis::x ? column : row; }
    int operator[](Axis axis) const { return axis == Axis::x ? column : row; }
    Tile moved(Axis axis, int by) const {
      return {column + (axis == Axis::x ? by : 0), row + (axis == Axis::y ? by : 0), is_upper};
    }
    Tile turned_over() const { return {column, row, !is_upper}; }
  };

  /// `delicate` says, by flat net, which ones a supply should not lie over.
  Raster(const FlatLayout& flat, const Technology& tech, const Box& area, std::optional<Length> axis,
         const ByNet<bool>& delicate);

  Length pitch() const { return pitch_; }
  const std::optional<Length>& axis() const { return axis_; }
  int count(Axis axis) const { return axis == Axis::x ? columns_ : rows_; }
  size_t size() const { return states_.size(); }
  size_t index(const Tile& tile) const {
    const int at = (tile.row * columns_ + tile.column) * 2 + (tile.is_upper ? 1 : 0);
    return static_cast<size_t>(at);
  }
  Tile tile(size_t index) const {
    const auto at = static_cast<int>(index / 2);
    return {at % columns_, at / columns_, index % 2 == 1};
  }
  bool holds(const Tile& tile) const {
    return tile.column >= 0 && tile.column < columns_ && tile.row >= 0 && tile.row < rows_;
  }
  bool is_on_axis(const Tile& tile) const { return axis_ && tile.column == columns_ - 1; }
  LayerId layer(bool is_upper) const { return is_upper ? upper_ : lower_; }
  /// The outermost tiles stretch to the edge of the area.
  Box box(const Tile& tile) const;
  /// The box, or its image if that lies further to the left.
  Box folded(const Box& box) const;
  /// The upper tiles that overlap a box, which must be folded.
  std::vector<Tile> tiles_over(const Box& box) const;

  bool is_open(const Tile& tile, NetId net) const;
  bool is_owned(const Tile& tile, NetId net) const {
    return holds(tile) && states_[index(tile)].owner == net;
  }
  /// Over matched gates or a sensitive net.
  bool is_delicate(const Tile& tile) const { return states_[index(tile)].is_delicate; }
  /// Whether the net's metal there would meet its own only at a corner.
  bool would_pinch(const Tile& tile, NetId net) const;
  /// The open tiles in a line from this one, itself left out, up to `most`.
  int room_towards(const Tile& tile, Side side, NetId net, int most) const;
  void claim(const Tile& tile, NetId net);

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
