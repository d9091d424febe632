#include "formats/report/supply_report.hpp"

#include <fmt/core.h>

namespace cairo {

Json describe(const Extracted& extracted, const SupplyDrop& drop) {
  Json entry{{"current_ma", rounded(drop.amps * 1e3)},
             {"estimated", drop.is_estimated},
             {"drop_mv", rounded(drop.worst(&SupplyDrop::Device::volts).volts * 1e3)},
             {"strap_ohm", rounded(drop.worst(&SupplyDrop::Device::strap_ohms).strap_ohms)},
             {"density_percent", rounded(100 * drop.density.share)}};
  if (drop.density.layer != no_layer) {
    entry["densest"] = {{"layer", extracted.tech[drop.density.layer].name},
                        {"x_um", drop.density.at.x.um()},
                        {"y_um", drop.density.at.y.um()}};
  }
  for (const SupplyDrop::Device& device : drop.devices) {
    entry["devices"].push_back({{"name", device_name(extracted.flat.occurrences[device.occurrence])},
                                {"current_ma", rounded(device.amps * 1e3)},
                                {"drop_mv", rounded(device.volts * 1e3)},
                                {"strap_ohm", rounded(device.strap_ohms)},
                                {"density_percent", rounded(100 * device.density.share)}});
  }
  return entry;
}

std::string supply_lines(const Extracted& extracted, size_t width) {
  std::string text;
  for (const NetId id : extracted.nets.ids()) {
    const SupplyDrop* drop = extracted.drop_of(id);
    if (drop == nullptr) continue;
    const SupplyDrop::Device& worst = drop->worst(&SupplyDrop::Device::volts);
    text += fmt::format("{:<{}} {:>9.3f} {:>10.2f} {:>9.0f}% {:>8.2f}  at {}{}\n", extracted.name(id), width,
                        drop->amps * 1e3, drop->worst(&SupplyDrop::Device::strap_ohms).strap_ohms,
                        100 * drop->density.share, worst.volts * 1e3,
                        device_name(extracted.flat.occurrences[worst.occurrence]),
                        drop->is_estimated ? ", from estimated currents" : "");
  }
  if (text.empty()) return text;
  return fmt::format("\n{:<{}} {:>9} {:>10} {:>10} {:>8}\n", "supply", width, "mA", "strap ohms",
                     "of I limit", "drop mV") +
         text;
}

}  // namespace cairo
