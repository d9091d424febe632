#include "masks/trace/find_devices.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "core/geometry/islands.hpp"
#include "core/geometry/steps.hpp"
#include "core/technology/device_class.hpp"
#include "masks/trace/sort_layers.hpp"
#include "masks/trace/trace.hpp"

namespace cairo {
namespace {

std::vector<Box> pieces_of(const MaskReader::Site& site) {
  return site.pieces.empty() ? std::vector{site.box} : site.pieces;
}

/// Calls `visit(axis, edge)` for each edge of a site's outline.
template <class Visit>
void each_edge(const MaskReader::Site& site, Visit&& visit) {
  for (const Polygon& outline : merged_outlines(pieces_of(site))) {
    for (size_t i = 0; i < outline.size(); ++i) {
      const Box edge = Box::at(outline[i]).hull(Box::at(outline[(i + 1) % outline.size()]));
      visit(edge.long_axis(), edge);
    }
  }
}

class DeviceFinder : MaskReader, FreehandMasks {
 public:
  DeviceFinder(const MaskSet& masks, const NetMap& nets) : masks_(masks), nets_(nets) {}

  std::vector<FoundDevice> find(Diagnostics& warnings) && {
    for (const DeviceClass* device_class : classes_in_order(tech()))
      device_class->recognise(*this, *device_class);
    list_unused_markers();
    warn_of_cases(warnings, Code::unknown_device, "these look like devices, but are not recognised",
                  std::move(unknown_));
    std::ranges::stable_sort(
        found_, {}, [](const FoundDevice& device) { return std::tuple(device.box.y.low, device.box.x.low); });
    return std::move(found_);
  }

 private:
  const Technology& tech() const override { return masks_.tech; }
  const FreehandMasks* freehand() const override { return this; }

  /// Devices on one storey cannot share a place, but a plate or a strip of metal may lie over any other. The
  /// lowest storey is that of diffusion and poly.
  LayerId storey_of(const Region& region) const {
    const auto is_above_poly = [&](LayerId layer) {
      return nets_.conductors().conducts(layer) && layer != tech().poly && tech()[layer].level != 0 &&
             layer != tech().tap;
    };
    const auto found = std::ranges::find_if(region.all, is_above_poly);
    return found == region.all.end() ? tech().poly : *found;
  }

  /// A site's origin is the region that it is part of.
  std::vector<Site> sites(const Region& region) const override {
    const auto origin = static_cast<uint32_t>(regions_.size());
    regions_.push_back(region);
    const BoxIndex taken(taken_[storey_of(region)]);
    std::vector<Site> open;
    for (const std::vector<Box>& island : split_into_islands(masks_.derive(region).boxes)) {
      if (std::ranges::any_of(island, [&](const Box& box) { return taken.overlaps(box); })) continue;
      const std::vector<Box> strips = widest_strips(island);
      Site& site = open.emplace_back(Site{strips[0], nets_.net_over(region.all[0], strips[0]), origin});
      if (strips.size() > 1) site.pieces = sliced_boxes(island, Axis::x);
    }
    return open;
  }

  bool overlaps(LayerId layer, const Box& box) const override {
    return masks_.layer(layer).boxes.overlaps(box);
  }
  bool covers(LayerId layer, const Box& box) const override { return masks_.layer(layer).boxes.covers(box); }
  NetId net_over(LayerId layer, const Box& box) const override { return nets_.net_over(layer, box); }
  NetId bulk_at(const Box& box) const override { return nets_.well_at(Bulk::either, box.centre()); }
  NetId well_at(Bulk kind, const Box& box) const override { return nets_.well_at(kind, box.centre()); }

  Length step_of(const Site& site) const {
    Length step;
    for (const LayerId layer : regions_[site.origin].all) {
      if (nets_.conductors().conducts(layer)) step = max(step, stair_step(tech(), layer));
    }
    // Rounding may lengthen a step a little.
    return step + 2;
  }

  std::vector<Border> borders(const Site& site, LayerId conductor) const override {
    const BoxIndex& boxes = nets_.conductors().conductor(conductor).boxes;
    const auto [islands, is_new] = islands_.try_emplace(conductor);
    if (is_new) islands->second = island_numbers(boxes);
    const std::vector<size_t>& island = islands->second;
    const Length step = step_of(site);
    std::map<std::pair<NetId, size_t>, SmoothedLength> lengths;
    each_edge(site, [&](Axis axis, const Box& edge) {
      boxes.touching(edge, [&](size_t i) {
        if (boxes[i].joins(edge))
          lengths.try_emplace({nets_.net_of(conductor, i), island[i]}, step)
              .first->second.add(axis, edge[axis].size(), edge.common(boxes[i])[axis].size());
      });
    });
    std::vector<Border> found;
    found.reserve(lengths.size());
    for (const auto& [piece, length] : lengths) found.push_back({piece.first, length.total()});
    return found;
  }

  Length perimeter(const Site& site) const override {
    SmoothedLength length(step_of(site));
    each_edge(site,
              [&](Axis axis, const Box& edge) { length.add(axis, edge[axis].size(), edge[axis].size()); });
    return length.total();
  }

  void found(const DeviceType& type, ByTerminal<NetId> nets, Length width, Length length,
             const Site& site) override {
    if (std::ranges::count(nets, no_net) > 0)
      return report("device", fmt::format("this {} lacks a terminal", type.model), site);
    const Region& region = regions_[site.origin];
    const auto has = [&](Role role) { return std::ranges::count(type.terminals, role, &TerminalType::role); };
    const auto is_active = [&](LayerId layer) { return layer == tech().diffusion || layer == tech().tap; };
    const std::vector<Box> core = pieces_of(site);
    found_.push_back({&type, std::move(nets), width, length, core, site.box,
                      has(Role::gate) > 0 || std::ranges::any_of(region.all, is_active), site.fingers});
    explain(site);
    for (const Band& band : type.banded.bands) {
      if (band.from) explained_[band.layer].push_back(site.box);
    }
    // A diode of wells may hold other devices.
    if (has(Role::tap) == std::ssize(type.terminals)) return;
    std::vector<Box>& taken = taken_[storey_of(region)];
    taken.insert(taken.end(), core.begin(), core.end());
  }

  /// Broken rules are for the process's own checks to find.
  void report(const char* kind, std::string message, const Site& site) override {
    if (std::string_view(kind) != "device") return;
    unknown_.push_back(fmt::format("{}: {}", place_text(site.box.centre()), message));
    explain(site);
  }

  void explain(const Site& site) {
    const Region& region = regions_[site.origin];
    for (const Box& piece : pieces_of(site)) {
      for (const LayerId layer : region.all) explained_[layer].push_back(piece);
      if (storey_of(region) == tech().poly) explained_[tech().poly].push_back(piece);
    }
  }

  void list_unused_markers() {
    std::set<LayerId> markers;
    for (const DeviceType& type : tech().devices) {
      if (type.resistor.marker != no_layer) markers.insert(type.resistor.marker);
      for (const LayerId layer : type.banded.bands.empty() ? std::vector<LayerId>() : type.identity()) {
        if (tech()[layer].width == 0 && layer != tech().isolation.p_well) markers.insert(layer);
      }
    }
    std::vector<Region> regions{{"poly over a tap", {tech().poly, tech().tap}}};
    for (const LayerId marker : markers) regions.push_back({"the marker " + tech()[marker].name, {marker}});
    for (const Region& region : regions) {
      const BoxIndex explained(explained_[region.all[0]]);
      for (const std::vector<Box>& island : split_into_islands(masks_.derive(region).boxes)) {
        if (std::ranges::none_of(island, [&](const Box& box) { return explained.overlaps(box); }))
          unknown_.push_back(
              fmt::format("{}: {} makes no known device", place_text(island[0].centre()), region.name));
      }
    }
  }

  const MaskSet& masks_;
  const NetMap& nets_;
  mutable std::vector<Region> regions_;
  mutable std::map<LayerId, std::vector<size_t>> islands_;
  mutable std::map<LayerId, std::vector<Box>> taken_;  ///< By storey.
  std::map<LayerId, std::vector<Box>> explained_;      ///< What is part of a device, or of a warning.
  std::vector<FoundDevice> found_;
  std::vector<std::string> unknown_;
};

}  // namespace

std::vector<FoundDevice> find_devices(const MaskSet& masks, const NetMap& nets, Diagnostics& warnings) {
  return DeviceFinder(masks, nets).find(warnings);
}

}  // namespace cairo
