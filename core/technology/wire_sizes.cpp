#include "core/technology/wire_sizes.hpp"

#include <limits>

namespace cairo {
namespace {

/// The vias that the router may put on a conductor.
template <class Visit>
void each_routing_via(const Technology& tech, LayerId conductor, Visit&& visit) {
  const int number = tech.metal_number(conductor);
  if (number == 0) return visit(tech.cut(tech.cut_above(conductor)));
  if (number > 1) visit(tech.cut(tech.cut_above(tech.metal(number - 1))));
  if (number < tech.top_routing_metal) visit(tech.cut(tech.cut_above(conductor)));
}

/// How much of a strip is left to carry current once it has its slots.
double unslotted_share(const Layer& layer, Length width) {
  if (!layer.slots || width <= layer.slots->widest) return 1;
  return layer.slots->space.um() / (layer.slots->space + layer.slots->width).um();
}

}  // namespace

Length standard_width(const Technology& tech, LayerId conductor) {
  Length width = tech[conductor].width;
  each_routing_via(tech, conductor, [&](const Cut& cut) {
    width = max(width, cut.size + 2 * cut.enclosure_by(conductor).side);
  });
  return tech.even(width);
}

Length routing_pitch(const Technology& tech) {
  const auto pitch = [&](int number) {
    return standard_width(tech, tech.metal(number)) + tech[tech.metal(number)].clearance();
  };
  return tech.even(max(pitch(2), pitch(3)));
}

Length width_for_current(const Technology& tech, LayerId conductor, double amps) {
  Length width = standard_width(tech, conductor);
  if (amps <= 0) return width;
  const double milliamps = amps * 1e3;
  if (tech[conductor].milliamps_per_um > 0) {
    const double solid_um = milliamps / tech[conductor].milliamps_per_um;
    const double share = unslotted_share(tech[conductor], tech.even(Length::from_um(solid_um) + 1));
    width = max(width, Length::from_um(solid_um / share) + 1);
  }
  each_routing_via(tech, conductor, [&](const Cut& cut) {
    if (cut.milliamps <= 0) return;
    const auto across = static_cast<int64_t>(std::ceil(std::sqrt(milliamps / cut.milliamps)));
    const Length space = across >= 3 ? cut.array_space : cut.space;
    width = max(width, across * cut.size + (across - 1) * space + 2 * cut.enclosure_by(conductor).side);
  });
  return tech.even(width);
}

double current_limit(const Layer& layer, Length width) {
  return layer.milliamps_per_um > 0
             ? layer.milliamps_per_um * unslotted_share(layer, width) * width.um() * 1e-3
             : std::numeric_limits<double>::infinity();
}

double current_limit(const Cut& cut, int64_t count) {
  return cut.milliamps > 0 ? cut.milliamps * static_cast<double>(count) * 1e-3
                           : std::numeric_limits<double>::infinity();
}

}  // namespace cairo
