#include "core/layout/face.hpp"

#include <algorithm>

namespace cairo {
namespace {

Length depth_of(const Face& face, const Region& region) {
  Length depth;
  for (const LayerId layer : region.all) depth = max(depth, face.depth(layer));
  return depth;
}

}  // namespace

Face::Face(LayerSet layers) : Face() {
  for (const LayerId layer : IdRange<LayerId>{0, depths_.size()}) {
    if ((layers & layer_bit(layer)) != 0) expose(layer, 0);
  }
}

void Face::merge(const Face& other, Length depth) {
  for (size_t i = 0; i < depths_.size(); ++i) depths_[i] = min(depths_[i], other.depths_[i] + depth);
  keep_clear(other.halo_ - depth);
}

void expose(Faces& faces, const Box& box, LayerId layer, const Box& part) {
  for (const Side side : all_sides)
    faces[side].expose(layer,
                       is_high(side) ? box.edge(side) - part.edge(side) : part.edge(side) - box.edge(side));
}

void expose(Faces& faces, const Cell& cell, const Technology& tech) {
  for (const Shape& shape : cell.shapes) {
    // The gap allows for metal of ordinary width, so wider metal counts as that much nearer.
    const Layer& layer = tech[shape.layer];
    expose(faces, cell.box, shape.layer,
           shape.box.grown(layer.clearance(shape.box.thickness()) - layer.clearance()));
  }
  for (const Via& via : cell.vias) expose(faces, cell.box, tech.cut(via.cut).layer, via.field);
  for (const KeepOut& keep_out : cell.keep_outs) {
    for (const Side side : all_sides) {
      const Length beyond = keep_out.box.edge(side) - cell.box.edge(side);
      if (keep_out.is_strict()) faces[side].keep_clear(is_high(side) ? beyond : -beyond);
    }
  }
}

Length gap_between(const Technology& tech, const Face& a, const Face& b, LayerSet shared) {
  Length gap = max(a.halo(), b.halo());
  for (const LayerId id : tech.layers.ids()) {
    if ((shared & layer_bit(id)) == 0)
      gap = max(gap, max(tech[id].clearance(), tech[id].space_between_nets) - a.depth(id) - b.depth(id));
  }
  const auto require = [&](const Region& first, const Region& second, Length distance) {
    gap = max(gap, distance - depth_of(a, first) - depth_of(b, second),
              distance - depth_of(b, first) - depth_of(a, second));
  };
  const auto is_shared = [&](const Region& region) {
    return std::ranges::all_of(region.all, [&](LayerId layer) { return (shared & layer_bit(layer)) != 0; });
  };
  const auto region = [&](LayerId layer) -> const Region& { return tech.regions[layer.index()]; };
  for (const Rule& rule : tech.rules) {
    const Region& first = tech.regions[rule.first];
    const Region& second = tech.regions[rule.second];
    if (rule.kind == Rule::Kind::spacing && !is_shared(first) && !is_shared(second))
      require(first, second, rule.distance);
  }
  for (const DeviceType& type : tech.devices) {
    for (const LayerId active : {tech.diffusion, tech.tap}) {
      if (type.kind == DeviceKind::mos)
        require(region(tech.poly), region(active), type.mos.poly_to_diffusion);
      if (type.kind == DeviceKind::resistor)
        require(region(type.resistor.marker), region(active), type.resistor.tap_space);
    }
  }
  return tech.even(gap);
}

}  // namespace cairo
