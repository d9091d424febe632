#pragma once

#include "core/layout/cell.hpp"
#include "core/layout/face.hpp"

namespace cairo {

/// Adds a closed tap with its implant and its metal, and one connector on its top and bottom.
void add_ring_of_taps(Cell& cell, const Technology& tech, const DeviceType& tap_style, const Box& centre_line,
                      NetId net, double amps);

/// A closed tap round part of a floorplan. Unlike other devices it takes its size from what it surrounds.
class GuardRing {
 public:
  /// `content` is the face of what it surrounds. With `shares_well`, that lies in the ring's own well.
  GuardRing(const Technology& tech, bool in_well, double amps, const Face& content, bool shares_well);

  /// From the content's box to the ring's.
  Length margin() const { return gap_ + 2 * reach_; }
  const Face& face() const { return face_; }
  Length reach() const { return reach_; }

  Cell draw(const Box& content, const std::string& net) const;

 private:
  const Technology* tech_;
  const DeviceType* style_;
  double amps_;
  bool shares_well_;
  Face face_;
  Length gap_;
  Length reach_;  ///< Of its widest layer, from its centre line.
};

}  // namespace cairo
