#include "masks/masks.hpp"

#include <algorithm>

#include "core/layout/pins.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

Point label_point(const Box& box, const Technology& tech) {
  return {tech.snap(box.x.centre()), tech.snap(box.y.centre())};
}

void add_pins(const Cell& cell, const Technology& tech, GdsCell& gds) {
  for (const Connector& connector : cell.connectors) {
    for (const Patch& patch : connector.patches) {
      const Layer& layer = tech[patch.layer];
      const Box pin = pin_box(cell, patch);
      if (layer.pin) gds.polygons.emplace_back(*layer.pin, corners_of(pin));
      if (layer.label) gds.labels.push_back({*layer.label, label_point(pin, tech), cell.pin_name(connector)});
    }
  }
}

/// The labels all go in the top cell, under their flat names, since extractors that flatten read no others.
void label_inner_nets(const Layout& layout, const Technology& tech, GdsCell& gds) {
  const FlatLayout flat = flatten(layout);
  ByNet<bool> labelled(flat.nets.size());
  const auto label_where = [&](auto suits) {
    for (const Occurrence& occurrence : flat.occurrences) {
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        const NetId net = shape.net;
        if (net == no_net || net.index() < layout.top().port_count || labelled[net] || !suits(shape)) return;
        labelled[net] = true;
        const Layer& layer = tech[shape.layer];
        gds.labels.push_back({layer.label.value_or(layer.gds), label_point(shape.box, tech), flat.nets[net]});
      });
    }
  };
  label_where(
      [&](const Shape& shape) { return tech.metal_number(shape.layer) > 0 && shape.role == Role::wiring; });
  // The net between two transistors in series may have no metal.
  label_where([](const Shape& shape) { return shape.role == Role::junction; });
}

GdsCell realize_cell(const Layout& layout, const Cell& cell, const Technology& tech) {
  GdsCell gds{.name = cell.name};
  if (cell.black_box) gds = {cell.name, cell.black_box->artwork, cell.black_box->labels};
  ByLayer<std::vector<Box>> by_layer(tech.layers.size());
  for (const Mask& mask : masks_of(cell, tech)) {
    const std::optional<FillPattern>& fill = tech[mask.shape.layer].fill;
    if (mask.shape.role == Role::fill && fill) {
      gds.polygons.emplace_back(fill->gds, corners_of(mask.shape.box));
    } else if (mask.shape.role != Role::fixed) {
      by_layer[mask.shape.layer].push_back(mask.shape.box);
    }
  }
  for (const Patch& slot : cell.slots) {
    if (const std::optional<SlotPattern>& slots = tech[slot.layer].slots)
      gds.polygons.emplace_back(slots->gds, corners_of(slot.box));
  }
  for (const LayerId id : by_layer.ids()) {
    const Layer& layer = tech.layers[id];
    if (!layer.text.empty()) {
      for (const Box& box : by_layer[id])
        gds.labels.push_back({layer.gds, {box.x.low, label_point(box, tech).y}, layer.text});
    } else if (layer.is_cut) {
      for (const Box& cut : by_layer[id]) gds.polygons.emplace_back(layer.gds, corners_of(cut));
    } else if (!by_layer[id].empty()) {
      for (Polygon& outline : merged_outlines(by_layer[id]))
        gds.polygons.emplace_back(layer.gds, std::move(outline));
    }
  }
  for (const Instance& instance : cell.instances)
    gds.references.push_back({layout.cells[instance.cell].name, instance.transform});
  if (cell.is_module) add_pins(cell, tech, gds);
  if (cell.has_fixed_outline && tech.boundary)
    gds.polygons.emplace_back(*tech.boundary, corners_of(cell.box));
  return gds;
}

}  // namespace

std::vector<Mask> masks_of(const Cell& cell, const Technology& tech) {
  constexpr int64_t most_masks = 20'000'000;
  std::vector<Mask> masks;
  for (const Shape& shape : cell.shapes) masks.push_back({shape});
  for (const Wire& wire : cell.wires)
    masks.push_back({{wire.layer, wire.box(), wire.net}, wire.where ? &wire.where : nullptr});
  for (const Via& via : cell.vias) {
    const Cut& cut = tech.cut(via.cut);
    const CutArray cuts(cut, via.field, tech.grid);
    if (static_cast<int64_t>(masks.size()) + cuts.count() > most_masks)
      fail(Code::limit_exceeded, cell.where, "'{}' has more than {} shapes", cell.name, most_masks);
    std::vector<Box> holes;
    for (const Patch& slot : cell.slots) {
      if (slot.layer == cut.layer && slot.box.overlaps(via.field)) holes.push_back(slot.box);
    }
    for (int64_t i = 0; i < cuts.count(); ++i) {
      const Box box = cuts.at(i % cuts.columns, i / cuts.columns);
      if (std::ranges::none_of(holes, [&](const Box& hole) { return hole.overlaps(box); }))
        masks.push_back({{cut.layer, box, via.net}});
    }
  }
  return masks;
}

std::vector<GdsCell> realize(const Layout& layout, const Technology& tech) {
  std::vector<GdsCell> cells;
  cells.reserve(layout.cells.size());
  for (const Cell& cell : layout.cells) cells.push_back(realize_cell(layout, cell, tech));
  if (layout.label_all_nets) label_inner_nets(layout, tech, cells.back());
  return cells;
}

}  // namespace cairo
