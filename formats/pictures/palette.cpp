#include "formats/pictures/palette.hpp"

#include <algorithm>

namespace cairo {

std::vector<Paint> palette(const Technology& tech) {
  constexpr std::array metal_colours{"#3f74d6", "#b44fc4", "#14a3a3", "#e8901a", "#8c6d46", "#6b7b8c"};
  std::vector<Paint> paints;
  const auto add = [&](LayerId layer, const char* colour, double opacity) {
    if (std::ranges::count(paints, layer, &Paint::layer) == 0)
      paints.push_back({layer, tech[layer].colour.empty() ? colour : tech[layer].colour, opacity});
  };
  add(tech.well, "#d9c77a", 0.3);
  add(tech.diffusion, "#58b368", 0.55);
  add(tech.tap, "#58b368", 0.55);
  for (const LayerId layer : tech.stack) {
    const auto metal = static_cast<size_t>(tech.metal_number(layer));
    add(layer,
        metal > 0            ? metal_colours.at((metal - 1) % metal_colours.size())
        : layer == tech.poly ? "#d9534f"
                             : "#9db4d6",
        metal > 2 ? 0.6 : 0.5);
    for (const DeviceType& type : tech.devices) {
      if (type.kind == DeviceKind::resistor && layer == tech.poly) add(type.resistor.marker, "#e8a33d", 0.6);
      if (type.capacitor.bottom == layer) add(type.capacitor.plate, "#f2d16b", 0.6);
    }
    for (const Cut& cut : tech.cuts) {
      if (cut.upper == layer) add(cut.layer, "#222222", metal > 1 ? 0.8 : 0.35);
    }
  }
  for (const LayerId layer : tech.layers.ids()) {
    if (!tech[layer].colour.empty()) add(layer, "", 0.15);
  }
  return paints;
}

}  // namespace cairo
