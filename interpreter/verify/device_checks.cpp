#include <algorithm>

#include "core/layout/face.hpp"
#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "interpreter/verify/connectivity.hpp"

namespace cairo {
namespace {

/// Devices that differ only in their order are one entry: widths add up for transistors, and counts for the
/// rest.
struct Key {
  std::string model;
  std::vector<NetId> nets;
  Length length;
  Length width;
  auto operator<=>(const Key&) const = default;
};

struct Tally {
  int64_t drawn = 0;
  int64_t claimed = 0;
  Box box;
  uint32_t origin = 0;
};

class DeviceChecker {
 public:
  DeviceChecker(MaskSet& masks, const Connectivity& connectivity)
      : masks_(masks), tech_(masks.tech), connectivity_(connectivity) {}

  void check() {
    std::vector<LayerId> seen;
    find_transistors();
    for (const DeviceType& type : tech_.devices) {
      const LayerId layer = type.kind == DeviceKind::resistor ? type.resistor.marker : type.capacitor.plate;
      if (layer == no_layer || std::ranges::count(seen, layer) > 0) continue;
      seen.push_back(layer);
      const Plane& plane = masks_.layer(layer);
      for (size_t i = 0; i < plane.size(); ++i) {
        if (plane.sources[i].is_fixed) continue;
        type.kind == DeviceKind::resistor ? add_resistor(plane.boxes[i], plane.sources[i].origin)
                                          : add_capacitor(type, plane.boxes[i], plane.sources[i]);
      }
    }
    add_claims();
    for (const auto& [key, tally] : tallies_) {
      if (tally.drawn != tally.claimed) report(key, tally);
    }
  }

 private:
  /// The type whose implants, wells and markers are exactly those over a device.
  const DeviceType* type_at(DeviceKind kind, const Box& box) const {
    const auto identity = [](const DeviceType& type) {
      LayerSet layers = 0;
      for (const Cover& cover : type.covers) {
        if (cover.around != Part::taps && cover.around != Part::gate_contacts && cover.around != Part::heads)
          layers |= layer_bit(cover.layer);
      }
      return layers;
    };
    LayerSet telling = 0;
    for (const DeviceType& type : tech_.devices) telling |= type.kind == kind ? identity(type) : 0;
    LayerSet present = 0;
    for (LayerId id = 0; id < static_cast<LayerId>(tech_.layers.size()); ++id) {
      if ((telling & layer_bit(id)) != 0 && masks_.layer(id).boxes.overlaps(box)) present |= layer_bit(id);
    }
    const auto found = std::ranges::find_if(tech_.devices, [&](const DeviceType& type) {
      return type.kind == kind && identity(type) == present;
    });
    return found == tech_.devices.end() ? nullptr : &*found;
  }

  NetId net_over(LayerId layer, const Box& place) const {
    const Plane& plane = connectivity_.conductor(layer);
    NetId net = no_net;
    plane.boxes.touching(place, [&](size_t i) {
      if (plane.boxes[i].overlaps(place)) net = plane.sources[i].net;
    });
    return net;
  }

  /// The axis along which `layer` meets both ends of a body, and the two nets there.
  std::optional<std::pair<Axis, std::vector<NetId>>> ends_of(const Box& body, LayerId layer) const {
    for (const Axis axis : {Axis::x, Axis::y}) {
      const Interval run = body[axis];
      const NetId low = net_over(layer, Box::along(axis, {run.low - 1, run.low}, body[other(axis)]));
      const NetId high = net_over(layer, Box::along(axis, {run.high, run.high + 1}, body[other(axis)]));
      if (low != no_net && high != no_net)
        return std::pair(axis, std::vector{std::min(low, high), std::max(low, high)});
    }
    return std::nullopt;
  }

  void count(const Key& key, int64_t amount, const Box& box, uint32_t origin) {
    Tally& tally = tallies_[key];
    tally = {tally.drawn + amount, tally.claimed, box, origin};
  }

  void find_transistors() {
    const Plane& gates = connectivity_.gates();
    for (size_t i = 0; i < gates.size(); ++i) {
      if (gates.sources[i].is_fixed) continue;
      const Box& gate = gates.boxes[i];
      const uint32_t origin = gates.sources[i].origin;
      const DeviceType* type = type_at(DeviceKind::mos, gate);
      auto ends = ends_of(gate, tech_.diffusion);
      if (type == nullptr || !ends) {
        masks_.report("device", "poly crosses diffusion here without making a known transistor", gate,
                      origin);
        continue;
      }
      auto& [along, nets] = *ends;
      if (!masks_.layer(tech_.poly)
               .boxes.covers(Enclosure{0, type->mos.gate_extension}.around(gate, other(along)))) {
        masks_.report("enclosure",
                      fmt::format("poly does not pass its gate by {:g} um", type->mos.gate_extension.um()),
                      gate, origin);
      }
      nets.insert(nets.end(), {net_over(tech_.poly, gate), connectivity_.bulk_at(gate)});
      count({type->model, nets, gate[along].size()}, gate[other(along)].size().nm(), gate, origin);
    }
  }

  void add_resistor(const Box& body, uint32_t origin) {
    const DeviceType* type = type_at(DeviceKind::resistor, body);
    auto ends = ends_of(body, tech_.poly);
    if (type == nullptr || !ends || !masks_.layer(type->resistor.body).boxes.covers(body))
      return masks_.report("device", "this marker makes no known resistor", body, origin);
    auto& [along, nets] = *ends;
    if (type->resistor.has_bulk) nets.push_back(connectivity_.bulk_at(body));
    count({type->model, nets, body[along].size(), body[other(along)].size()}, 1, body, origin);
  }

  void add_capacitor(const DeviceType& type, const Box& plate, const Plane::Source& source) {
    count({type.model,
           {source.net, net_over(type.capacitor.bottom, plate)},
           plate[plate.long_axis()].size(),
           plate.thickness()},
          1, plate, source.origin);
  }

  void add_claims() {
    for (uint32_t index = 0; index < masks_.flat.occurrences.size(); ++index) {
      const Occurrence& occurrence = masks_.flat.occurrences[index];
      for (const DrawnDevice& device : occurrence.cell->devices) {
        Key key{device.type->model, {}, device.length, device.width};
        for (const NetId net : device.nets) key.nets.push_back(occurrence.flat(net));
        if (device.type->kind == DeviceKind::mos) {
          std::swap(key.nets[pin::gate], key.nets[pin::source]);
          key.width = 0;
        }
        if (device.type->kind != DeviceKind::capacitor && key.nets[0] > key.nets[1])
          std::swap(key.nets[0], key.nets[1]);
        if (device.type->kind == DeviceKind::capacitor && key.width > key.length)
          std::swap(key.width, key.length);
        Tally& tally =
            tallies_.try_emplace(key, Tally{0, 0, occurrence.transform(occurrence.cell->box), index})
                .first->second;
        tally.claimed += device.type->kind == DeviceKind::mos ? device.width.nm() : device.copies;
      }
    }
  }

  void report(const Key& key, const Tally& tally) {
    std::vector<std::string> nets;
    for (const NetId net : key.nets) nets.push_back(net == no_net ? "nothing" : masks_.net_name(net));
    const auto amount = [&](int64_t value) {
      return key.width == 0 ? fmt::format("W = {:g} um", Length(value).um())
                            : fmt::format("{} of W = {:g} um", value, key.width.um());
    };
    masks_.report("device",
                  fmt::format("{} with L = {:g} um on {}: the masks make {}, but should make {}", key.model,
                              key.length.um(), joined(nets), amount(tally.drawn), amount(tally.claimed)),
                  tally.box, tally.origin);
  }

  MaskSet& masks_;
  const Technology& tech_;
  const Connectivity& connectivity_;
  std::map<Key, Tally> tallies_;
};

}  // namespace

void check_devices(MaskSet& masks, const Connectivity& connectivity) {
  DeviceChecker(masks, connectivity).check();
}

}  // namespace cairo
