#pragma once

#include <cstddef>
#include <ostream>
#include <string>

#include "cairo_layout/cairo_layout.hpp"

namespace cairo {

/// What to fit the fast model of capacitance to.
struct CharacterizeJob {
  std::string technology;
  size_t scenes = 1600;
};

/// Solves random pieces of layout in the technology's stack, and fits the model to them. Returns
/// NAME.fit.json, and tells `out` how well it does on pieces that it was not fitted to.
Files characterize(const CharacterizeJob& job, std::ostream& out);

}  // namespace cairo
