#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/geometry/transform.hpp"
#include "generators/banded/bands.hpp"

namespace cairo {
namespace {

/// Whether it may have any outline, and its taps anywhere. Without a marker or a gate, only the rings tell a
/// bipolar transistor from a drain.
bool is_freehand(const MaskReader& masks, const DeviceType& type) {
  const Technology& tech = masks.tech();
  return masks.freehand() != nullptr && std::ranges::any_of(type.identity(), [&](LayerId layer) {
           return layer == tech.poly || (tech[layer].width == 0 && layer != tech.isolation.p_well);
         });
}

/// Where a type's own layers all lie, and no other device's. Wiring may cross it and an isolated well may
/// hold it.
Region core_region(const MaskReader& masks, const DeviceType& type) {
  const Technology& tech = masks.tech();
  Region region{type.name, type.identity()};
  if (tech[region.all[0]].level > tech[tech.poly].level) return region;
  // A deep well walls off the substrate.
  if (tech.isolation.deep_well != no_layer && !type.avoids_deep_wells &&
      std::ranges::count(type.terminals, Bulk::substrate, &TerminalType::bulk) > 0)
    region.none.push_back(tech.isolation.deep_well);
  const bool is_free = is_freehand(masks, type);
  for (const DeviceType& other : tech.devices) {
    // A logic cell lies whole under its transistors' markers.
    if (is_free && other.banded.bands.empty()) continue;
    for (const LayerId layer : other.identity()) {
      const bool tells = tech[layer].level <= tech[tech.poly].level && layer != tech.isolation.deep_well &&
                         layer != tech.isolation.p_well;
      const bool is_own = std::ranges::any_of(
          type.banded.bands, [&](const Band& band) { return band.layer == layer && !band.from; });
      if (tells && !is_own &&
          std::ranges::count(region.all, layer) + std::ranges::count(region.none, layer) == 0)
        region.none.push_back(layer);
    }
  }
  return region;
}

/// The nets on a device's contacts if its core is turned by `quarters`; empty unless it has them all.
ByTerminal<NetId> nets_round(const MaskReader& masks, const DeviceType& type, const Box& core, int quarters) {
  const Transform turn{{quarters}};
  const Box upright = Transform{{(4 - quarters) % 4}}(core);
  ByTerminal<NetId> nets(type.terminals.size(), no_net);
  for (const Band& band : type.banded.bands) {
    if (!band.is_contacted) continue;
    for (const Box& box : boxes_of(band, upright)) {
      const NetId net = masks.net_over(band.layer, turn(box));
      NetId& known = nets[*band.terminal];
      if (net == no_net || (known != no_net && known != net)) return {};
      known = net;
    }
  }
  return nets;
}

/// A freehand device's terminal is whatever lies on its core or abuts it, or else the well that it ties.
NetId net_of_terminal(const MaskReader& masks, const DeviceType& type, TerminalId terminal, const Box& core,
                      int quarters) {
  const Transform turn{{quarters}};
  const Box upright = Transform{{(4 - quarters) % 4}}(core);
  const TerminalType& facts = type.terminals[terminal];
  const auto band = std::ranges::find_if(
      type.banded.bands, [&](const Band& some) { return some.is_contacted && some.terminal == terminal; });
  const std::vector<Box> bars = boxes_of(*band, upright);
  const bool abuts = band->from && bars.size() < all_sides.size();
  if (!abuts && facts.bulk != Bulk::none) return masks.freehand()->well_at(facts.bulk, core);
  for (Box bar : bars) {
    if (abuts) bar = bar.hull(Box::at(upright.centre())).common(upright.grown(1));
    const NetId net = masks.net_over(band->layer, turn(bar));
    if (net != no_net) return net;
  }
  return !abuts && facts.role == Role::tap ? masks.bulk_at(core) : no_net;
}

ByTerminal<NetId> freehand_nets(const MaskReader& masks, const DeviceType& type, const Box& core,
                                int quarters) {
  ByTerminal<NetId> nets;
  for (const TerminalId terminal : type.terminals.ids()) {
    nets.push_back(net_of_terminal(masks, type, terminal, core, quarters));
    if (nets.back() == no_net) return {};
  }
  return nets;
}

/// A strip that bends has its heads wherever its own layer goes on.
void recognise_bent_strip(MaskReader& masks, const DeviceType& type, const Band& body,
                          const MaskReader::Site& site) {
  const std::optional<BodyEnds> ends = ends_of(masks, site, body.layer);
  if (!ends) return;
  ByTerminal<NetId> nets;
  NetId next_end = ends->low_net;
  for (const TerminalType& terminal : type.terminals)
    nets.push_back(terminal.role == Role::head ? std::exchange(next_end, ends->high_net)
                                               : masks.bulk_at(site.box));
  masks.found(type, std::move(nets), ends->width, ends->length, site);
}

void recognise_core(MaskReader& masks, const DeviceType& type, const MaskReader::Site& site) {
  const bool is_free = is_freehand(masks, type);
  const auto body = std::ranges::find(type.banded.bands, Role::body, &Band::role);
  if (!site.pieces.empty() && !is_free) return;
  if (!site.pieces.empty() && body != type.banded.bands.end())
    return recognise_bent_strip(masks, type, *body, site);
  const Point sides = sides_of(masks, site);
  for (const int quarters : {0, 1}) {
    const Axis along = quarters == 0 ? Axis::x : Axis::y;
    const Length length = sides[along];
    const Length width = sides[other(along)];
    if (type.banded.has_fixed_size && (width != type.min_width || length != type.min_length)) continue;
    ByTerminal<NetId> nets = is_free ? freehand_nets(masks, type, site.box, quarters)
                                     : nets_round(masks, type, site.box, quarters);
    if (!nets.empty()) return masks.found(type, std::move(nets), width, length, site);
  }
}

}  // namespace

void recognise_bands(MaskReader& masks, const DeviceClass& device_class) {
  for (const DeviceType& type : masks.tech().devices) {
    if (type.device_class != &device_class) continue;
    const Region region = core_region(masks, type);
    for (const MaskReader::Site& site : masks.sites({region.name, region.all})) {
      const Box middle = Box::at(site.box.centre()).grown(1);
      if (std::ranges::none_of(region.none, [&](LayerId layer) { return masks.overlaps(layer, middle); }))
        recognise_core(masks, type, site);
    }
  }
}

}  // namespace cairo
