#pragma once

#include <map>

#include "core/geometry/box_index.hpp"
#include "core/layout/flatten.hpp"

namespace cairo {

/// Where small pieces of metal and cuts may still be added to a finished layout, from m2 upwards.
class FreeRoom {
 public:
  FreeRoom(const FlatLayout& flat, const Technology& tech);

  /// Whether a field of cuts may take the place of a smaller one.
  bool fits_cuts(const Cut& cut, const Box& field, const Box& replaced) const;
  /// The area that the pad adds to its net's metal. Nothing if it would break a rule or enter a keep-out.
  std::optional<Area> metal_added_by(const Shape& pad) const;
  /// Records a pad, or a field of cuts as a shape on their layer.
  void take(const Shape& shape);

  /// The metal, or the fields of cuts, that touch a window.
  std::vector<Shape> near(LayerId layer, const Box& window) const;
  /// Those that no new metal may enter.
  std::vector<Box> keep_outs_in(const Box& window) const;

 private:
  using Bin = std::pair<int64_t, int64_t>;

  void add_plate_margins(const Occurrence& capacitor);

  const Technology& tech_;
  std::vector<Shape> shapes_;
  BoxIndex index_;
  BoxIndex keep_outs_;
  std::multimap<Bin, Shape> taken_;  ///< By the bin of their centres.
  Length taken_reach_;               ///< From a centre to an edge, at most.
};

}  // namespace cairo
