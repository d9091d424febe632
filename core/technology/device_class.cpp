#include "core/technology/device_class.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/layout/cell.hpp"

namespace cairo {

Area MaskReader::Site::area() const {
  Area total = 0;
  for (const Box& piece : pieces) total += piece.area();
  return pieces.empty() ? box.area() : total;
}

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

std::optional<BodyEnds> ends_of(const MaskReader& masks, const MaskReader::Site& body, LayerId conductor) {
  for (const Axis axis : {Axis::x, Axis::y}) {
    const Interval run = body.box[axis];
    const Interval across = body.box[other(axis)];
    const NetId low = masks.net_over(conductor, Box::along(axis, {run.low - 1, run.low}, across));
    const NetId high = masks.net_over(conductor, Box::along(axis, {run.high, run.high + 1}, across));
    if (body.pieces.empty() && low != no_net && high != no_net)
      return BodyEnds{axis, low, high, across.size(), run.size()};
  }
  if (masks.freehand() == nullptr) return std::nullopt;
  const std::vector<FreehandMasks::Border> borders = masks.freehand()->borders(body, conductor);
  std::set<NetId> nets;
  Length total;
  for (const FreehandMasks::Border& border : borders) {
    nets.insert(border.net);
    total += border.length;
  }
  const Length width = masks.tech().snap(borders.size() == 1 ? total : total / 2);
  if (width == 0 || nets.size() > 2) return std::nullopt;
  return BodyEnds{other(body.box.long_axis()), *nets.begin(), *nets.rbegin(), width,
                  masks.tech().snap(body.area() / width.nm())};
}

Point sides_of(const MaskReader& masks, const MaskReader::Site& site) {
  if (site.pieces.empty()) return {site.box.width(), site.box.height()};
  const double area_um2 = static_cast<double>(site.area()) / 1e6;
  const double mean_um = std::max(masks.freehand()->perimeter(site).um() / 4, std::sqrt(area_um2));
  const double long_um = mean_um + std::sqrt(std::max(0.0, mean_um * mean_um - area_um2));
  return {Length::from_um(long_um), Length::from_um(area_um2 / long_um)};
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
