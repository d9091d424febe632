#pragma once

#include <vector>

#include "core/layout/gds_cell.hpp"

namespace cairo {

/// One cell with everything under it.
struct FlatGds {
  GdsCell cell;                        ///< With its own labels, and no references.
  std::vector<GdsLabel> inner_labels;  ///< Those of the cells under it.
};

}  // namespace cairo
