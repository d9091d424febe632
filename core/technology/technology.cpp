#include "core/technology/technology.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "core/geometry/polygons.hpp"

namespace cairo {

int Technology::metal_number(LayerId id) const {
  const auto found = std::ranges::find(metals, id);
  return found == metals.end() ? 0 : static_cast<int>(found - metals.begin()) + 1;
}

LayerId Technology::find_layer(std::string_view layer_name) const {
  return layers.find(layer_name, &Layer::name);
}

bool Technology::has_thick_oxide(const DeviceType& type) const {
  return std::ranges::count(type.covers, isolation.thick_oxide, &Cover::layer) +
             std::ranges::count(type.banded.bands, isolation.thick_oxide, &Band::layer) >
         0;
}

Length Technology::tap_distance() const {
  Length reach = largest_length;
  for (const Rule& rule : rules) {
    if (rule.kind == Rule::Kind::reach) reach = min(reach, rule.distance);
  }
  return reach;
}

CutId Technology::cut_above(LayerId conductor) const {
  const auto found =
      std::ranges::find_if(cuts, [&](const Cut& c) { return c.lower == conductor && c.size == c.length; });
  return found == cuts.end() ? no_cut : CutId(found - cuts.begin());
}

std::vector<CutId> Technology::cuts_between(LayerId lower, LayerId upper) const {
  std::vector<CutId> path;
  for (LayerId at = lower; (*this)[at].level < (*this)[upper].level; at = cut(path.back()).upper) {
    path.push_back(cut_above(at));
  }
  return path;
}

double Technology::antenna_load(LayerId id, const Box& box) const {
  return antenna_measure == AntennaMeasure::sidewall
             ? 2 * (box.width() + box.height()).um() * (*this)[id].thickness_um
             : static_cast<double>(box.area()) / 1e6;
}

double Technology::antenna_load(LayerId id, const std::vector<Box>& boxes) const {
  return antenna_measure == AntennaMeasure::sidewall ? union_perimeter(boxes).um() * (*this)[id].thickness_um
                                                     : static_cast<double>(union_area(boxes)) / 1e6;
}

double Technology::antenna_limit(LayerId id, double diode_um2) const {
  const Layer& layer = (*this)[id];
  const bool has_diode = diode_um2 > least_antenna_diode_um2;
  const double least = has_diode ? layer.antenna_ratio_with_diode : layer.antenna_ratio;
  if (layer.antenna_ratio == 0 || least == 0) return std::numeric_limits<double>::infinity();
  const auto [base, per_um2] = layer.antenna_ratio_by_diode_area;
  return has_diode ? std::max(least, std::min(base + per_um2 * diode_um2, layer.most_antenna_ratio)) : least;
}

Length Technology::least_length(LayerId id, Length strip_width) const {
  const Layer& layer = (*this)[id];
  return even(max(layer.width, (layer.area + strip_width.nm() - 1) / strip_width.nm()));
}

std::string Technology::spice_size(double micrometres, int power) const {
  if (spice_unit == 1) return fmt::format("{:.9g}{}", micrometres, power == 1 ? "u" : "p");
  return fmt::format("{:.9g}", micrometres * std::pow(1e-6 / spice_unit, power));
}

}  // namespace cairo
