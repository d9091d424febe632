#include "core/layout/via_stack.hpp"

namespace cairo {
namespace {

template <class Visit>
void each_cut(const Technology& tech, LayerId from, LayerId to, Visit&& visit) {
  if (tech[from].level > tech[to].level) std::swap(from, to);
  for (LayerId at = from; tech[at].level < tech[to].level;) {
    const CutId cut = tech.cut_above(at);
    visit(cut, tech.cut(cut));
    at = tech.cut(cut).upper;
  }
}

}  // namespace

Length stack_cut_size(const Technology& tech, LayerId from, LayerId to) {
  Length size;
  each_cut(tech, from, to, [&](CutId, const Cut& cut) { size = max(size, cut.size); });
  return size;
}

Box stack_pad(const Technology& tech, LayerId from, LayerId to, LayerId conductor, const Box& field,
              Axis along) {
  Box pad = field;
  each_cut(tech, from, to, [&](CutId, const Cut& cut) {
    if (cut.lower == conductor || cut.upper == conductor)
      pad = pad.hull(cut.enclosure_by(conductor).around(field, along));
  });
  return pad;
}

Box made_legal(const Technology& tech, LayerId layer, Box box, Axis along) {
  box[other(along)] = box[other(along)].at_least(tech[layer].width, tech.grid);
  box[along] = box[along].at_least(tech.least_length(layer, box[other(along)].size()), tech.grid);
  return box;
}

void add_via_stack(Cell& cell, const Technology& tech, LayerId from, LayerId to, const Box& field, Axis along,
                   NetId net) {
  each_cut(tech, from, to, [&](CutId id, const Cut& cut) {
    cell.vias.push_back({id, field, net});
    if (cut.upper == from || cut.upper == to) return;
    cell.add(Shape{cut.upper,
                   made_legal(tech, cut.upper, stack_pad(tech, from, to, cut.upper, field, along), along),
                   net});
  });
}

}  // namespace cairo
