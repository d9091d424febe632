#include "core/layout/face.hpp"

#include <algorithm>

namespace cairo {
namespace {

bool may_hold(const Face& face, const Region& region) {
  return std::ranges::all_of(region.all,
                             [&](LayerId layer) { return (face.layers & layer_bit(layer)) != 0; });
}

}  // namespace

Length gap_between(const Technology& tech, const Face& a, const Face& b, LayerSet shared) {
  Length gap = max(a.halo, b.halo);
  for (size_t id = 0; id < tech.layers.size(); ++id) {
    if ((a.layers & b.layers & ~shared & layer_bit(static_cast<LayerId>(id))) == 0) continue;
    gap = max(gap, tech.layers[id].clearance(), tech.layers[id].space_between_nets);
  }
  const auto is_shared = [&](const Region& region) { return may_hold(Face{shared}, region); };
  for (const Rule& rule : tech.rules) {
    if (rule.kind != Rule::Kind::spacing || rule.distance <= gap) continue;
    const Region& first = tech.regions[rule.first];
    const Region& second = tech.regions[rule.second];
    if (is_shared(first) || is_shared(second)) continue;
    if ((may_hold(a, first) && may_hold(b, second)) || (may_hold(b, first) && may_hold(a, second)))
      gap = rule.distance;
  }
  return tech.even(gap);
}

}  // namespace cairo
