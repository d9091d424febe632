#include <algorithm>

#include "core/geometry/transform.hpp"
#include "generators/banded/bands.hpp"

namespace cairo {
namespace {

/// Where a type's own layers all lie, and no other device's. Wiring may cross it and an isolated well may
/// hold it.
Region core_region(const Technology& tech, const DeviceType& type) {
  Region region{type.name, type.identity()};
  if (tech[region.all[0]].level > tech[tech.poly].level) return region;
  for (const DeviceType& other : tech.devices) {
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

}  // namespace

void recognise_bands(MaskReader& masks, const DeviceClass& device_class) {
  for (const DeviceType& type : masks.tech().devices) {
    if (type.device_class != &device_class) continue;
    const Region region = core_region(masks.tech(), type);
    for (const MaskReader::Site& site : masks.sites({region.name, region.all})) {
      const Box middle = Box::at(site.box.centre()).grown(1);
      if (std::ranges::any_of(region.none, [&](LayerId layer) { return masks.overlaps(layer, middle); }))
        continue;
      for (const int quarters : {0, 1}) {
        const Axis along = quarters == 0 ? Axis::x : Axis::y;
        const Length length = site.box[along].size();
        const Length width = site.box[other(along)].size();
        if (type.banded.has_fixed_size && (width != type.min_width || length != type.min_length)) continue;
        ByTerminal<NetId> nets = nets_round(masks, type, site.box, quarters);
        if (nets.empty()) continue;
        masks.found(type, std::move(nets), width, length, site);
        break;
      }
    }
  }
}

}  // namespace cairo
