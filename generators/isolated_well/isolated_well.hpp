#pragma once

#include "core/layout/cell.hpp"
#include "core/layout/face.hpp"

namespace cairo {

/// A p-well of its own round part of a floorplan: a deep n-well under it, and a tapped ring of n-well round
/// it. Without a supply, it is only a piece of the substrate that is marked as being on another net.
class IsolatedWell {
 public:
  /// `content` is the face of what it surrounds.
  IsolatedWell(const Technology& tech, bool has_supply, bool is_thick, const Face& content,
               Length narrowest_content = largest_length);

  /// From the content's box to its own.
  Length margin() const { return gap_ + wall_; }
  const Face& face() const { return face_; }
  /// Its ports are the ground and then any supply. The p-well keeps off the `n_wells` inside it.
  Cell draw(const Box& content, const std::vector<Box>& n_wells, std::vector<std::string> nets) const;

 private:
  void draw_wall(Cell& cell, const Box& hole) const;

  const Technology* tech_;
  bool has_supply_;
  bool is_thick_;
  Face face_;
  Length gap_;
  Length wall_;
};

}  // namespace cairo
