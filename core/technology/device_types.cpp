#include "core/technology/device_types.hpp"

#include <algorithm>

namespace cairo {

std::vector<LayerId> DeviceType::identity() const {
  std::vector<LayerId> layers;
  const auto add = [&](LayerId layer) {
    if (std::ranges::count(layers, layer) == 0) layers.push_back(layer);
  };
  for (const Band& band : banded.bands) {
    if (!band.from && band.to.x >= 0 && band.to.y >= 0) add(band.layer);
  }
  for (const Cover& cover : covers) {
    if (cover.around != Part::taps && cover.around != Part::gate_contacts && cover.around != Part::heads)
      add(cover.layer);
  }
  return layers;
}

}  // namespace cairo
