#include "masks/trace/net_map.hpp"

#include <algorithm>
#include <utility>

#include "core/geometry/islands.hpp"
#include "masks/trace/trace.hpp"

namespace cairo {
namespace {

/// The implant that the well's taps, or else the substrate's, lie under. A process may draw only one.
LayerId tap_implant(const Technology& tech, bool in_well) {
  for (const Cover& cover : tech.tap_style(in_well).covers) {
    if (cover.around == Part::taps && cover.layer != tech.well) return cover.layer;
  }
  return no_layer;
}

/// Where a well is a resistor's body, which parts its two heads.
std::vector<Box> bodies_in_wells(const MaskSet& masks) {
  const Technology& tech = masks.tech;
  std::vector<Box> bodies;
  for (const DeviceType& type : tech.devices) {
    const std::vector<Band>& bands = type.banded.bands;
    if (std::ranges::count(bands, Role::head, &Band::role) == 0 ||
        std::ranges::count(bands, Role::body, &Band::role) > 0)
      continue;
    const Plane plane = masks.derive({type.name, type.identity()});
    for (const std::vector<Box>& island : split_into_islands(plane.boxes)) {
      // The same marker may lie on a resistor of poly or diffusion in a well.
      const auto is_bare = [&](const Box& box) {
        const Box middle = Box::at(box.centre()).grown(1);
        return !masks.layer(tech.poly).boxes.overlaps(box) &&
               !masks.layer(tech.diffusion).boxes.overlaps(middle);
      };
      if (std::ranges::all_of(island, is_bare)) bodies.insert(bodies.end(), island.begin(), island.end());
    }
  }
  return bodies;
}

std::optional<size_t> first_box_at(const BoxIndex& boxes, Point at) {
  std::optional<size_t> found;
  boxes.touching(Box::at(at), [&](size_t i) { found = std::min(i, found.value_or(i)); });
  return found;
}

}  // namespace

std::vector<Box> boxes_outside(const std::vector<Box>& boxes, const BoxIndex& holes) {
  std::vector<Box> rest;
  for (const Box& box : boxes) {
    for (const Box& piece : holes.uncovered(box)) rest.push_back(piece);
  }
  return rest;
}

std::vector<LayerId> active_layers(const Technology& tech) {
  if (tech.tap == tech.diffusion) return {tech.diffusion};
  return {tech.diffusion, tech.tap};
}

NetMap::NetMap(MaskSet& masks, Diagnostics& warnings)
    : tech_(masks.tech), conductors_(masks), links_(conductors_.links()) {
  find_wells(masks);
  link_wells();
  for (const LayerId active : active_layers(tech_)) link_taps(masks, active);
  net_of_ = connected_components(substrate_node() + 1, links_);
  net_count_ = *std::ranges::max_element(net_of_) + 1;
  list_loose_cuts(masks, warnings);
}

LayerId NetMap::layer_of(Silicon kind) const {
  const Isolation& isolation = tech_.isolation;
  return std::array{tech_.well, isolation.p_well, isolation.deep_well, isolation.substrate_cut}.at(kind);
}

void NetMap::find_wells(const MaskSet& masks) {
  const BoxIndex bodies(bodies_in_wells(masks));
  wells_[n_well] = BoxIndex(boxes_outside(masks.layer(tech_.well).boxes.boxes(), bodies));
  if (layer_of(deep_well) != no_layer) {
    wells_[deep_well] = masks.layer(layer_of(deep_well)).boxes;
    // A p-well with no rules is no mask: it lies wherever the n-well does not, drawn or not.
    Region region{"p-well", {layer_of(deep_well)}, {tech_.well}};
    if (tech_[layer_of(isolated_well)].width > 0) region.all.push_back(layer_of(isolated_well));
    wells_[isolated_well] = BoxIndex(boxes_outside(masks.derive(region).boxes.boxes(), bodies));
  }
  if (layer_of(substrate_cut) != no_layer) wells_[substrate_cut] = masks.layer(layer_of(substrate_cut)).boxes;
  first_well_node_[0] = conductors_.node_count();
  for (size_t kind = 0; kind < silicon_count; ++kind)
    first_well_node_.at(kind + 1) = first_well_node_.at(kind) + wells_.at(kind).size();
}

void NetMap::link_wells() {
  const auto link = [&](Silicon first, Silicon second) {
    for (size_t i = 0; i < wells(first).size(); ++i) {
      wells(second).touching(wells(first)[i], [&](size_t j) {
        if (wells(first)[i].joins(wells(second)[j]))
          links_.emplace_back(first_well_node_.at(first) + i, first_well_node_.at(second) + j);
      });
    }
  };
  for (const Silicon kind : {n_well, isolated_well, deep_well, substrate_cut}) link(kind, kind);
  link(n_well, deep_well);
}

void NetMap::link_taps(const MaskSet& masks, LayerId active) {
  const LayerId n_implant = tap_implant(tech_, true);
  const LayerId p_implant = tap_implant(tech_, false);
  const BoxIndex& boxes = conductors_.conductor(active).boxes;
  std::vector<Box> taps;
  for (size_t i = 0; i < boxes.size(); ++i) {
    const size_t well = *well_node_at(Bulk::either, boxes[i].centre());
    const bool is_in_n = well == well_node_at(Bulk::n_well, boxes[i].centre());
    const LayerId own = is_in_n ? n_implant : p_implant;
    const LayerId opposite = is_in_n ? p_implant : n_implant;
    // A tap may abut a source, and so be only part of a box. It needs no implant if the process draws none,
    // or if it has a layer of its own.
    std::vector<Box> parts{boxes[i]};
    if (own != no_layer && active == tech_.diffusion) parts = masks.layer(own).boxes.parts_in(boxes[i]);
    if (opposite != no_layer) parts = boxes_outside(parts, masks.layer(opposite).boxes);
    if (!parts.empty()) links_.emplace_back(conductors_.node(active, i), well);
    taps.insert(taps.end(), parts.begin(), parts.end());
  }
  taps_[active] = BoxIndex(std::move(taps));
}

const Cut* NetMap::cut_at(const MaskSet& masks, LayerId layer, const Box& box) const {
  const Cut* cut = nearest_kind_of_cut(masks, layer, box);
  return cut != nullptr && net_over(cut->lower, box) != no_net && net_over(cut->upper, box) != no_net
             ? cut
             : nullptr;
}

void NetMap::list_loose_cuts(const MaskSet& masks, Diagnostics& warnings) const {
  std::vector<std::string> cases;
  for (const LayerId id : tech_.layers.ids()) {
    if (!tech_[id].is_cut) continue;
    for (const Box& box : masks.layer(id).boxes.boxes()) {
      if (cut_at(masks, id, box) == nullptr)
        cases.push_back(fmt::format("{} at {}", tech_[id].name, place_text(box.centre())));
    }
  }
  warn_of_cases(warnings, Code::loose_cut, "these cuts lack a conductor above or below, so they are left out",
                std::move(cases));
}

NetId NetMap::net_over(LayerId conductor, const Box& box) const {
  if (!conductors_.conducts(conductor)) return no_net;
  const BoxIndex& boxes = conductors_.conductor(conductor).boxes;
  NetId net = no_net;
  boxes.touching(box, [&](size_t i) {
    if (boxes[i].overlaps(box)) net = net_of(conductor, i);
  });
  return net;
}

std::optional<size_t> NetMap::well_node_at(Bulk kind, Point at) const {
  for (const Silicon silicon : {n_well, isolated_well, deep_well, substrate_cut}) {
    const bool is_n = silicon == n_well || silicon == deep_well;
    const bool suits = kind == Bulk::either ||
                       (kind == Bulk::substrate ? silicon == substrate_cut : is_n == (kind == Bulk::n_well));
    if (const std::optional<size_t> box = suits ? first_box_at(wells(silicon), at) : std::nullopt)
      return first_well_node_.at(silicon) + *box;
  }
  return kind == Bulk::n_well ? std::nullopt : std::optional(substrate_node());
}

NetId NetMap::well_at(Bulk kind, Point at) const {
  const std::optional<size_t> node = well_node_at(kind, at);
  return node ? net_of(*node) : no_net;
}

std::optional<size_t> NetMap::node_at(LayerId layer, Point at) const {
  if (layer == layer_of(n_well) || layer == layer_of(deep_well)) return well_node_at(Bulk::n_well, at);
  if (layer == layer_of(isolated_well) || layer == layer_of(substrate_cut))
    return well_node_at(Bulk::p_well, at);
  const std::optional<size_t> box =
      conductors_.conducts(layer) ? first_box_at(conductors_.conductor(layer).boxes, at) : std::nullopt;
  return box ? std::optional(conductors_.node(layer, *box)) : std::nullopt;
}

NetMap::Node NetMap::describe(size_t node) const {
  for (const LayerId id : tech_.layers.ids()) {
    if (!conductors_.conducts(id)) continue;
    const BoxIndex& boxes = conductors_.conductor(id).boxes;
    if (node < conductors_.node(id, boxes.size())) return {id, boxes[node - conductors_.node(id, 0)]};
  }
  for (const Silicon kind : {n_well, isolated_well, deep_well, substrate_cut}) {
    if (node < first_well_node_.at(kind) + wells(kind).size())
      return {layer_of(kind), wells(kind)[node - first_well_node_.at(kind)]};
  }
  return {};
}

std::vector<size_t> NetMap::path_between(size_t from, size_t to) const {
  std::vector<std::vector<size_t>> neighbours(net_of_.size());
  for (const auto& [a, b] : links_) {
    if (net_of_[a] != net_of_[from]) continue;
    neighbours[a].push_back(b);
    neighbours[b].push_back(a);
  }
  std::vector<std::optional<size_t>> onwards(net_of_.size());
  onwards[to] = to;
  std::vector<size_t> reached{to};
  for (size_t next = 0; !onwards[from]; ++next) {
    for (const size_t node : neighbours[reached[next]]) {
      if (onwards[node]) continue;
      onwards[node] = reached[next];
      reached.push_back(node);
    }
  }
  std::vector<size_t> path{from};
  while (path.back() != to) path.push_back(*onwards[path.back()]);
  return path;
}

}  // namespace cairo
