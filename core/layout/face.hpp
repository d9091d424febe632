#pragma once

#include <array>
#include <cstdint>

#include "core/layout/cell.hpp"

namespace cairo {

/// One bit for each layer of the technology.
using LayerSet = uint64_t;
/// The set that holds only this layer.
constexpr LayerSet layer_bit(LayerId layer) { return LayerSet{1} << layer.index(); }

/// What one side of a block presents to its neighbours, whatever shape the block takes: for each layer,
/// the least depth at which it may lie.
class Face {
 public:
  Face() { depths_.fill(absent); }
  /// These layers, right at the edge.
  explicit Face(LayerSet layers);

  void expose(LayerId layer, Length depth) { depths_[layer.index()] = min(this->depth(layer), depth); }
  /// Asks for a distance from everything, on top of the rules between layers.
  void keep_clear(Length distance) { halo_ = max(halo_, distance); }
  /// Adds a face that lies `depth` behind this one.
  void merge(const Face& other, Length depth = 0);

  Length depth(LayerId layer) const { return depths_[layer.index()]; }
  Length halo() const { return halo_; }

 private:
  static constexpr Length absent = largest_length;
  std::array<Length, 64> depths_;
  Length halo_;
};

/// All four sides of a block.
using Faces = PerSide<Face>;

/// Notes that a block whose box is `box` has something on `layer` in `part`.
void expose(Faces& faces, const Box& box, LayerId layer, const Box& part);
/// The same for all of a generated cell's shapes and cuts.
void expose(Faces& faces, const Cell& cell, const Technology& tech);

/// The least gap between two faces. The layers in `shared` are drawn across the gap, so their rules are void.
Length gap_between(const Technology& tech, const Face& a, const Face& b, LayerSet shared = 0);

}  // namespace cairo
