#pragma once

#include "generators/capacitor_array/placement.hpp"
#include "generators/capacitor_array/units.hpp"

namespace cairo {

/// Every coordinate of a capacitor array, whichever capacitor gets which cell.
///
/// Each cell has a bottom plate of its own, with a tab on its right. From there a stub on m2 leads to the
/// net's track, which runs down the column to a bus below the array. A shared top plate is joined by a spine
/// left of each column; separate ones have stubs and tracks like the bottom plates, on the left, to buses
/// above. The rest of m2 is the shield, which lies between all tracks and the plates.
///
/// Within a cell, x is 0 at the left of the plate and y is 0 at its middle.
struct ArrayFrame {
  ArrayFrame(const Request& request, const Units& units, int matrix_rows, int matrix_columns);

  bool has_shared_top() const { return top_nets.size() == 1; }
  /// Rows and columns count the ring of dummies too, from the bottom left.
  Point origin(int row, int column) const { return {column * pitch.x, row * pitch.y}; }
  Box field_at(Length x, Length y) const { return Box::at({x, y}).grown(cut_size / 2); }
  Length track_x(size_t index, bool for_top_plates) const;
  Length bus_y(size_t index, bool for_top_plates) const;
  /// A band of the shield, in strips that are too narrow for any process to ask for slots.
  std::vector<Interval> strips_of(const Interval& band, LayerId layer) const;

  const Technology& tech;
  const DeviceType::Capacitor& rules;
  LayerId top;
  LayerId stubs;
  LayerId tracks;
  NetId shield;
  std::vector<NetId> top_nets;
  std::vector<NetId> bottom_nets;
  int ring;  ///< How many dummies deep: 1 or 0.
  int rows;
  int columns;

  Point plate;
  Point pitch;
  Length cut_size;
  Length top_width;  ///< Of the conductor on and to the top plates.
  Length stub_width;
  Length track_width;
  size_t top_tracks = 0;  ///< In each column.
  size_t bottom_tracks = 0;
  Length strip_x;  ///< The line of contacts on the top plate.
  Length tab_x;
  Length bottom_right;  ///< The bottom plate's edge beyond the tab.
  Length drop_x;        ///< Where the bottom plate goes down to its stub: at the tab, or past a bridge.
  Length feed_x;        ///< The spine, or where a separate top plate goes down to its stub.
  Interval cell_x;      ///< All that a cell draws.
  Length tracks_left;
  Length track_pitch;

  Box plates;  ///< All bottom plates.
  Interval shield_x;
  Length first_bus;  ///< From the plates to the middle of the nearest bus.
  Length bus_width;
  Box box;
};

/// Separate top plates would each couple to the bottom plates of their neighbours, by about 0.1% of a unit. A
/// lattice of the shield over the gaps, on the top conductor, takes that field. The dummies tie it in.
void draw_fence(const ArrayFrame& frame, Cell& cell);

/// `matrix` is without the ring.
Cell draw_array(const Request& request, const Units& units, const ArrayFrame& frame, const Matrix& matrix);

}  // namespace cairo
