#include "masks/verify/connectivity.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

/// A wide resistor's body runs on under its heads, where it has no net and adds no metal.
Plane without_bodies_under_heads(const Plane& plane) {
  Plane kept{plane.name};
  std::vector<Box> boxes;
  for (size_t i = 0; i < plane.size(); ++i) {
    bool is_under_a_head = false;
    if (plane.sources[i].net == no_net && !plane.sources[i].is_fixed) {
      plane.boxes.touching(plane.boxes[i], [&](size_t j) {
        is_under_a_head =
            is_under_a_head || (plane.sources[j].is_a_terminal && plane.boxes[j] == plane.boxes[i]);
      });
    }
    if (is_under_a_head) continue;
    boxes.push_back(plane.boxes[i]);
    kept.sources.push_back(plane.sources[i]);
  }
  kept.boxes = BoxIndex(std::move(boxes));
  return kept;
}

}  // namespace

Connectivity::Connectivity(MaskSet& masks)
    : masks_(masks), tech_(masks.tech), planes_(tech_.layers.size()), links_(tech_.stack.size()) {
  std::map<LayerId, std::set<LayerId>> interruptions{{tech_.diffusion, {tech_.poly}},
                                                     {tech_.tap, {tech_.poly}}};
  for (const DeviceType& type : tech_.devices) {
    if (type.resistor.marker != no_layer) interruptions[tech_.poly].insert(type.resistor.marker);
    if (type.capacitor.plate != no_layer) planes_[type.capacitor.plate] = &masks.layer(type.capacitor.plate);
    // A banded resistor lists its body, and then its marker.
    const auto body = std::ranges::find(type.banded.bands, Role::body, &Band::role);
    if (type.banded.bands.end() - body > 1 && tech_[body->layer].level >= 0)
      interruptions[body->layer].insert(body[1].layer);
  }
  gates_ = masks.derive({"gate", {tech_.diffusion, tech_.poly}});
  for (const LayerId id : tech_.stack) planes_[id] = &masks.layer(id);
  for (const auto& [id, by] : interruptions)
    planes_[id] = &(parted_[id] = without_bodies_under_heads(
                        masks.derive({tech_[id].name, {id}, {by.begin(), by.end()}})));
  for (const Plane* plane : planes_) {
    first_node_.push_back(node_count_);
    node_count_ += plane != nullptr ? plane->size() : 0;
  }
  cut_area_.resize(node_count_);
  for (const LayerId id : planes_.ids()) {
    if (planes_[id] != nullptr) link_within(id);
    if (tech_[id].is_cut) link_cuts(id);
  }
  link_black_boxes();
  find_bulks();
}

void Connectivity::report_short(const Plane::Source& a, const Plane::Source& b, const std::string& layer,
                                const Box& where) {
  masks_.report("short",
                fmt::format("'{}' touches '{}' on {}", masks_.net_name(a.net), masks_.net_name(b.net), layer),
                where, std::max(a.origin, b.origin));
}

void Connectivity::link_within(LayerId id) {
  const Plane& plane = conductor(id);
  plane.boxes.pairs_within(0, [&](size_t i, size_t j) {
    const Plane::Source& a = plane.sources[i];
    const Plane::Source& b = plane.sources[j];
    // Black boxes meet each other only at their pins.
    const bool is_internal =
        a.is_fixed && b.is_fixed && (a.origin == b.origin || a.net == no_net || b.net == no_net);
    if (is_internal || !plane.boxes[i].joins(plane.boxes[j])) return;
    // A bare channel or resistor body has no net of its own, and shows up as a missing device.
    const bool is_bare = (a.net == no_net && !a.is_fixed) || (b.net == no_net && !b.is_fixed);
    if (a.net != b.net && !is_bare)
      return report_short(a, b, plane.name, plane.boxes[i].common(plane.boxes[j]));
    links_[static_cast<size_t>(std::max(0, tech_[id].level))].emplace_back(node(id, i), node(id, j));
  });
}

void Connectivity::link_cuts(LayerId id) {
  const Plane& cuts = masks_.layer(id);
  for (size_t i = 0; i < cuts.size(); ++i) {
    const Box& box = cuts.boxes[i];
    const Cut* cut = cuts.sources[i].is_fixed ? nullptr : nearest_kind_of_cut(masks_, id, box);
    if (cut == nullptr || planes_[cut->lower] == nullptr) continue;
    const Plane& lower = conductor(cut->lower);
    const Plane& upper = conductor(cut->upper);
    Links& links = links_[static_cast<size_t>(tech_[cut->upper].level)];
    Area uncounted = box.area();
    lower.boxes.touching(box, [&](size_t a) {
      if (!lower.boxes[a].overlaps(box)) return;
      cut_area_[node(cut->lower, a)] += std::exchange(uncounted, 0);
      upper.boxes.touching(box, [&](size_t b) {
        if (!upper.boxes[b].overlaps(box)) return;
        if (lower.sources[a].net != upper.sources[b].net)
          return report_short(lower.sources[a], upper.sources[b], cuts.name, box);
        const std::pair link{node(cut->lower, a), node(cut->upper, b)};
        if (links.empty() || links.back() != link) links.push_back(link);
      });
    });
  }
}

void Connectivity::link_black_boxes() {
  std::map<std::pair<uint32_t, NetId>, size_t> first_of_pin;
  for (const LayerId id : tech_.stack) {
    for (size_t i = 0; i < conductor(id).size(); ++i) {
      const Plane::Source& source = conductor(id).sources[i];
      if (source.is_fixed && source.net != no_net)
        links_[0].emplace_back(
            first_of_pin.try_emplace({source.origin, source.net}, node(id, i)).first->second, node(id, i));
    }
  }
}

void Connectivity::list_bulks() {
  const Isolation& isolation = tech_.isolation;
  const auto boxes_on = [&](LayerId id) {
    return id == no_layer ? std::vector<Box>() : masks_.layer(id).boxes.boxes();
  };
  std::vector<Box> isolated;
  if (isolation.deep_well != no_layer)
    isolated = masks_.derive({"p-well", {isolation.p_well, isolation.deep_well}, {tech_.well}}).boxes.boxes();
  std::vector<Box> boxes;
  std::vector<int> kinds;
  constexpr int n_type = 0;

  for (const auto& [kind, list] : {std::pair{n_type, boxes_on(tech_.well)},
                                   {1, isolated},
                                   {n_type, boxes_on(isolation.deep_well)},
                                   {2, boxes_on(isolation.substrate_cut)}}) {
    boxes.insert(boxes.end(), list.begin(), list.end());
    kinds.resize(boxes.size(), kind);
  }
  bulks_ = BoxIndex(std::move(boxes));
  Links links;
  bulks_.pairs_within(0, [&](size_t i, size_t j) {
    if (kinds[i] == kinds[j]) links.emplace_back(i, j);
  });
  bulk_of_ = connected_components(bulks_.size() + 1, links);
  bulk_nets_.assign(bulk_of_.size(), no_net);
}

size_t Connectivity::bulk_under(const Box& place) const {
  size_t top = bulks_.size();
  bulks_.touching(Box::at(place.centre()), [&](size_t i) { top = std::min(top, i); });
  return bulk_of_[top];
}

void Connectivity::find_bulks() {
  list_bulks();
  // Where taps share the diffusion layer, they are the pieces that touch no gate.
  const Plane& taps = conductor(tech_.tap);
  const std::vector<size_t> island = connected_components(node_count_, links_[0]);
  std::vector<bool> is_junction(node_count_);
  for (size_t i = 0; tech_.tap == tech_.diffusion && i < taps.size(); ++i) {
    gates_.boxes.touching(taps.boxes[i], [&](size_t) { is_junction[island[node(tech_.tap, i)]] = true; });
  }
  for (size_t i = 0; i < taps.size(); ++i) {
    const Plane::Source& tap = taps.sources[i];
    if (is_junction[island[node(tech_.tap, i)]] || tap.net == no_net || tap.is_a_terminal) continue;
    const size_t bulk = bulk_under(taps.boxes[i]);
    NetId& net = bulk_nets_[bulk];
    if (net == no_net) net = tap.net;
    if (net != tap.net)
      report_short({net}, tap, bulk == bulk_of_.back() ? "the substrate" : "a well", taps.boxes[i]);
  }
}

NetId Connectivity::bulk_at(const Box& place) const { return bulk_nets_[bulk_under(place)]; }

Links Connectivity::links() const {
  Links all;
  for (const Links& level : links_) all.insert(all.end(), level.begin(), level.end());
  return all;
}

void Connectivity::check_nets() {
  const std::vector<size_t> component = connected_components(node_count_, links());
  ByNet<std::optional<size_t>> home(masks_.flat.nets.size());
  std::vector<bool> reported(node_count_);
  for (size_t position = planes_.size(); position-- > 0;) {
    const LayerId id(position);
    for (size_t i = 0; planes_[id] != nullptr && i < conductor(id).size(); ++i) {
      const Plane::Source& source = conductor(id).sources[i];
      if (source.net == no_net) continue;
      const size_t piece = component[node(id, i)];
      std::optional<size_t>& first = home[source.net];
      if (!first) first = piece;
      if (piece == *first || reported[piece]) continue;
      reported[piece] = true;
      masks_.report("open",
                    fmt::format("a piece of '{}' is not joined to the rest", masks_.net_name(source.net)),
                    conductor(id).boxes[i], source.origin);
    }
  }
  const Cell& top = masks_.flat.top();
  for (const NetId port : top.ports()) {
    const auto pins = std::ranges::find(top.connectors, port, &Connector::net);
    const auto is_metal = [&](const Patch& pin) { return masks_.layer(pin.layer).boxes.covers(pin.box); };
    if (pins == top.connectors.end() || !std::ranges::all_of(pins->patches, is_metal))
      masks_.report("open", fmt::format("port '{}' has no pin", masks_.net_name(port)), top.box, 0);
  }
}

}  // namespace cairo
