#include "generators/black_box/artwork.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"
#include "core/geometry/components.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

/// Poly and diffusion are left out, since they may be the body of a device.
bool is_metal(const Technology& tech, LayerId layer) { return tech[layer].level > tech[tech.poly].level; }

void link_through_cut(const Technology& tech, const std::vector<Shape>& shapes, const BoxIndex& index,
                      size_t cut, Links& links) {
  std::vector<size_t> metal;
  bool stands_on_a_plate = false;
  index.touching(shapes[cut].box, [&](size_t other) {
    if (!shapes[other].box.overlaps(shapes[cut].box)) return;
    for (const Cut& kind : tech.cuts) {
      const LayerId layer = shapes[other].layer;
      if (kind.layer != shapes[cut].layer || (layer != kind.lower && layer != kind.upper)) continue;
      stands_on_a_plate = stands_on_a_plate || tech[layer].level < 0;
      if (is_metal(tech, layer)) metal.push_back(other);
    }
  });
  if (stands_on_a_plate) return;
  for (const size_t other : metal) links.emplace_back(metal[0], other);
}

}  // namespace

Artwork::Artwork(const Technology& tech, const GdsCell& cell) {
  for (const auto& [gds, polygon] : cell.polygons) {
    box = box.hull(bounding_box(polygon));
    // Fill is metal too, which wires must keep clear of.
    const auto layer = std::ranges::find_if(tech.layers, [drawn_on = gds](const Layer& known) {
      return known.gds == drawn_on || (known.fill && known.fill->gds == drawn_on);
    });
    if (layer == tech.layers.end()) continue;
    for (const Box& piece : covering_boxes(polygon))
      shapes.push_back({LayerId(layer - tech.layers.begin()), piece, no_net, Role::fixed});
  }
  const BoxIndex index = index_of(shapes);

  Links links;
  for (size_t i = 0; i < shapes.size(); ++i) {
    if (tech[shapes[i].layer].is_cut) link_through_cut(tech, shapes, index, i, links);
    if (!is_metal(tech, shapes[i].layer)) continue;
    index.touching(shapes[i].box, [&](size_t j) {
      if (shapes[j].layer == shapes[i].layer && shapes[j].box.joins(shapes[i].box)) links.emplace_back(i, j);
    });
  }
  island = connected_components(shapes.size(), links);

  for (const GdsLabel& label : cell.labels) {
    index.touching(Box::at(label.at), [&](size_t i) {
      const Layer& layer = tech[shapes[i].layer];
      if (is_metal(tech, shapes[i].layer) &&
          (label.layer == layer.label || label.layer == layer.pin || label.layer == layer.gds)) {
        labels.emplace_back(label.text, island[i]);
      }
    });
  }
}

std::vector<size_t> Artwork::islands_named(const std::string& text) const {
  std::vector<size_t> found;
  for (const auto& [label, number] : labels) {
    if (equal_ignoring_case(label, text) && std::ranges::count(found, number) == 0) found.push_back(number);
  }
  return found;
}

}  // namespace cairo
