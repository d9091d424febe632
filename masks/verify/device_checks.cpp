#include <algorithm>
#include <map>

#include "core/technology/device_class.hpp"
#include "core/text/strings.hpp"
#include "masks/verify/connectivity.hpp"

namespace cairo {
namespace {

/// Devices that differ only in their order are one entry: widths add up for fingers, and counts for the rest.
struct Key {
  std::string model;
  ByTerminal<NetId> nets;
  Length length;
  Length width;

  Key(const DeviceType& type, ByTerminal<NetId> terminals, Length own_width, Length own_length)
      : model(type.recognised_as), nets(std::move(terminals)), length(own_length), width(own_width) {
    const DeviceClass& kind = *type.device_class;
    if (kind.swappable && nets[kind.swappable->first] > nets[kind.swappable->second])
      std::swap(nets[kind.swappable->first], nets[kind.swappable->second]);
    if (kind.may_turn && width > length) std::swap(width, length);
    if (kind.pieces == Pieces::widths_add) width = 0;
  }
  auto operator<=>(const Key&) const = default;
};

struct Tally {
  int64_t drawn = 0;
  int64_t claimed = 0;
  Box box;
  uint32_t origin = 0;
};

class DeviceChecker : MaskReader {
 public:
  DeviceChecker(MaskSet& masks, const Connectivity& connectivity)
      : masks_(masks), connectivity_(connectivity) {}

  void check() {
    const std::vector<const DeviceClass*> classes = classes_in_order(tech());
    const auto others =
        std::ranges::find_if(classes, [](const DeviceClass* c) { return c->kind != DeviceKind::other; });
    for (auto at = classes.begin(); at != classes.end(); ++at) {
      if (at == others) taken_ = BoxIndex(found_);
      (*at)->recognise(*this, **at);
    }
    add_claims();
    for (const auto& [key, tally] : tallies_) {
      if (tally.drawn != tally.claimed) report_difference(key, tally);
    }
  }

 private:
  const Technology& tech() const override { return masks_.tech; }

  std::vector<Site> sites(const Region& region) const override {
    const Plane plane = masks_.derive(region);
    std::vector<Site> open;
    for (size_t i = 0; i < plane.size(); ++i) {
      const Plane::Source& source = plane.sources[i];
      if (!source.is_fixed && !taken_.overlaps(plane.boxes[i]))
        open.push_back({plane.boxes[i], source.net, source.origin});
    }
    return open;
  }

  bool overlaps(LayerId layer, const Box& box) const override {
    return masks_.layer(layer).boxes.overlaps(box);
  }
  bool covers(LayerId layer, const Box& box) const override { return masks_.layer(layer).boxes.covers(box); }
  NetId bulk_at(const Box& box) const override { return connectivity_.bulk_at(box); }

  NetId net_over(LayerId layer, const Box& place) const override {
    const Plane& plane = connectivity_.conductor(layer);
    NetId net = no_net;
    plane.boxes.touching(place, [&](size_t i) {
      if (plane.boxes[i].overlaps(place)) net = plane.sources[i].net;
    });
    return net;
  }

  static int64_t amount(const DeviceType& type, Length width, int copies) {
    return type.device_class->pieces == Pieces::widths_add ? width.nm() : copies;
  }

  void found(const DeviceType& type, ByTerminal<NetId> nets, Length width, Length length,
             const Site& site) override {
    Tally& tally = tallies_[Key(type, std::move(nets), width, length)];
    tally = {tally.drawn + amount(type, width, 1), tally.claimed, site.box, site.origin};
    found_.push_back(site.box);
  }

  void report(const char* kind, std::string message, const Site& site) override {
    masks_.report(kind, std::move(message), site.box, site.origin);
  }

  void add_claims() {
    std::map<std::string, const DeviceType*> option_in_use;
    for (uint32_t index = 0; index < masks_.flat.occurrences.size(); ++index) {
      const Occurrence& occurrence = masks_.flat.occurrences[OccurrenceId(index)];
      const Box box = occurrence.transform(occurrence.cell->box);
      for (const DrawnDevice& device : occurrence.cell->devices) {
        const DeviceType& type = *device.type;
        ByTerminal<NetId> nets = device.nets;
        for (NetId& net : nets) net = occurrence.flat(net);
        tallies_.try_emplace(Key(type, std::move(nets), device.width, device.length), Tally{0, 0, box, index})
            .first->second.claimed += amount(type, device.width, device.copies);
        const DeviceType* rival = option_in_use.try_emplace(type.recognised_as, &type).first->second;
        if (rival != &type)
          masks_.report("device",
                        fmt::format("{} and {} have the same masks, so one wafer cannot hold both",
                                    rival->model, type.model),
                        box, index);
      }
    }
  }

  void report_difference(const Key& key, const Tally& tally) {
    std::vector<std::string> nets;
    for (const NetId net : key.nets) nets.push_back(net == no_net ? "nothing" : masks_.net_name(net));
    const auto size = [&](int64_t value) {
      return key.width == 0 ? fmt::format("W = {:g} um", Length(value).um())
                            : fmt::format("{} of W = {:g} um", value, key.width.um());
    };
    masks_.report("device",
                  fmt::format("{} with L = {:g} um on {}: the masks make {}, but should make {}", key.model,
                              key.length.um(), joined(nets), size(tally.drawn), size(tally.claimed)),
                  tally.box, tally.origin);
  }

  MaskSet& masks_;
  const Connectivity& connectivity_;
  std::map<Key, Tally> tallies_;
  std::vector<Box> found_;
  BoxIndex taken_;
};

}  // namespace

std::vector<const DeviceClass*> classes_in_order(const Technology& tech) {
  std::vector<const DeviceClass*> classes;
  for (const DeviceType& type : tech.devices) {
    if (std::ranges::count(classes, type.device_class) == 0) classes.push_back(type.device_class);
  }
  // A marker may make something else of what looks like a transistor or a resistor, so those come last.
  std::stable_partition(classes.begin(), classes.end(),
                        [](const DeviceClass* c) { return c->kind == DeviceKind::other; });
  return classes;
}

void check_devices(MaskSet& masks, const Connectivity& connectivity) {
  DeviceChecker(masks, connectivity).check();
}

}  // namespace cairo
