#include "masks/trace/gather_vias.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace cairo {
namespace {

std::vector<Via> joined_in_lines(std::vector<Via> vias, Axis along, const NetMap& nets,
                                 const Transform& turn) {
  const Axis across = other(along);
  std::ranges::sort(vias, {}, [&](const Via& via) {
    return std::tuple(via.cut, via.field[across].low, via.field[across].high, via.field[along].low);
  });
  std::vector<Via> lines;
  const auto continues = [&](const Via& line, const Via& next) {
    const Cut& cut = nets.tech().cut(next.cut);
    const auto conducts_between = [&](LayerId layer) {
      return nets.conductors().conductor(layer).boxes.covers(turn(line.field.gap_to(next.field)));
    };
    const Point size{cut.size, cut.length};
    return line.cut == next.cut && line.field[across] == next.field[across] && next.field.width() == size.x &&
           next.field.height() == size.y && next.field[along].low == line.field[along].high + cut.space &&
           conducts_between(cut.lower) && conducts_between(cut.upper);
  };
  for (const Via& via : vias) {
    if (lines.empty() || !continues(lines.back(), via)) lines.push_back(via);
    lines.back().field = lines.back().field.hull(via.field);
  }
  return lines;
}

}  // namespace

std::vector<Via> gather_vias(const MaskSet& masks, const NetMap& nets, const Transform& turn) {
  const Technology& tech = masks.tech;
  std::vector<Via> vias;
  for (const LayerId layer : tech.layers.ids()) {
    if (!tech[layer].is_cut) continue;
    for (const Box& box : masks.layer(layer).boxes.boxes()) {
      const Cut* cut = nets.cut_at(masks, layer, box);
      if (cut == nullptr) continue;
      const bool lies_flat = cut->length > cut->size && box.width() > box.height();
      if (lies_flat != turn.orientation.swaps_axes()) continue;
      const Box field = turn.inverse()(box);
      vias.push_back({CutId(cut - tech.cuts.data()),
                      {field.x.at_least(cut->size, 1), field.y.at_least(cut->length, 1)},
                      nets.net_over(cut->upper, box)});
    }
  }
  for (const Axis along : {Axis::y, Axis::x}) vias = joined_in_lines(std::move(vias), along, nets, turn);
  return vias;
}

}  // namespace cairo
