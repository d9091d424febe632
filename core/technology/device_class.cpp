#include "core/technology/device_class.hpp"

#include <set>

#include "core/layout/cell.hpp"

namespace cairo {

const DeviceType* type_at(const MaskReader& masks, const DeviceClass& device_class, const Box& box) {
  std::vector<std::pair<const DeviceType*, std::set<LayerId>>> candidates;
  std::set<LayerId> present;
  for (const DeviceType& type : masks.tech().devices) {
    if (type.device_class != &device_class) continue;
    const std::vector<LayerId> layers = type.identity();
    candidates.emplace_back(&type, std::set(layers.begin(), layers.end()));
    present.insert(layers.begin(), layers.end());
  }
  std::erase_if(present, [&](LayerId layer) { return !masks.overlaps(layer, box); });
  for (const auto& [type, layers] : candidates) {
    if (layers == present) return type;
  }
  return nullptr;
}

std::optional<BodyEnds> ends_of(const MaskReader& masks, const Box& body, LayerId conductor) {
  for (const Axis axis : {Axis::x, Axis::y}) {
    const Interval run = body[axis];
    const NetId low = masks.net_over(conductor, Box::along(axis, {run.low - 1, run.low}, body[other(axis)]));
    const NetId high =
        masks.net_over(conductor, Box::along(axis, {run.high, run.high + 1}, body[other(axis)]));
    if (low != no_net && high != no_net) return BodyEnds{axis, low, high};
  }
  return std::nullopt;
}

void read_plain_sizes(CardReader& card, Element& /*element*/) { card.read_width_and_length(); }

std::string write_plain_sizes(const DrawnDevice& device, const Technology& tech, bool /*with_junctions*/) {
  return fmt::format(" {}={} {}={}{}", device.type->width_parameter, tech.spice_size(device.width.um()),
                     device.type->length_parameter, tech.spice_size(device.length.um()),
                     multiplier_text(device.copies));
}

std::string write_plain_cdl_sizes(const DrawnDevice& device) {
  return fmt::format(" w={:.9g}u l={:.9g}u", device.width.um(), device.length.um());
}

std::string multiplier_text(int copies) { return copies > 1 ? fmt::format(" m={}", copies) : ""; }

}  // namespace cairo
