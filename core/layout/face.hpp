#pragma once

#include <cstdint>
#include <vector>

#include "core/technology/technology.hpp"

namespace cairo {

/// One bit for each layer of the technology.
using LayerSet = uint64_t;
constexpr LayerSet layer_bit(LayerId layer) { return LayerSet{1} << static_cast<unsigned>(layer); }

/// What a block may present to its neighbours, whatever shape it takes.
struct Face {
  LayerSet layers = 0;
  Length halo;  ///< Kept from everything, on top of the rules between layers.

  void merge(const Face& other) {
    layers |= other.layers;
    halo = max(halo, other.halo);
  }
};

/// The least gap between two blocks. The layers in `shared` are drawn across the gap, so their spacing is
/// void.
Length gap_between(const Technology& tech, const Face& a, const Face& b, LayerSet shared = 0);

}  // namespace cairo
