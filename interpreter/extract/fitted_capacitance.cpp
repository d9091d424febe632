#include <algorithm>

#include "interpreter/extract/conductor_slabs.hpp"
#include "interpreter/extract/conductors.hpp"
#include "physics/fit/estimate.hpp"

namespace cairo {

void add_fitted_capacitances(Conductors& conductors, const FlatLayout& flat, const Technology& tech,
                             NetId substrate, CapacitanceMatrix& matrix) {
  const ProcessSheets sheets(tech);
  const Slabs slabs =
      merged(slabs_of(conducting_shapes(flat, tech, Cuts::as_bars), tech, sheets, substrate), sheets.stack);
  const EstimatedCapacitances estimate = estimate_capacitances(slabs, *tech.fit);
  for (const auto& [own, other, attofarads] : estimate.couplings)
    matrix.add(NetId(std::max(own, other)), NetId(std::min(own, other)), attofarads);
  for (const auto& [box, sheet, conductor, attofarads] : estimate.loads) {
    if (conductor != ground_conductor)
      conductors.add_load(sheets.layers[sheet], box, NetId(conductor), attofarads);
  }
}

}  // namespace cairo
