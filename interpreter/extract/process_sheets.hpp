#pragma once

#include <vector>

#include "core/technology/technology.hpp"
#include "physics/fit/slabs.hpp"

namespace cairo {

/// A technology's conductors and cuts, by the heights that they lie at.
struct ProcessSheets {
  explicit ProcessSheets(const Technology& tech);

  SheetStack stack;
  ByLayer<int> of_layer;  ///< -1 for a layer that does not conduct, or holds cuts.
  IdTable<CutId, size_t> of_cut;
  std::vector<LayerId> layers;  ///< By sheet, up to the first of cuts.
};

}  // namespace cairo
