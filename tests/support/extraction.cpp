#include "support/extraction.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>
#include <vector>

#include "core/technology/device_class.hpp"
#include "core/text/strings.hpp"
#include "support/support.hpp"

namespace cairo::testing {
namespace {

/// Adds up W times L over the devices of each model on each set of nets.
class DeviceAreas {
 public:
  void add(const DeviceType& type, ByTerminal<std::string> nets, Area area) {
    const auto& pair = type.device_class->swappable;
    if (pair && nets[pair->first] > nets[pair->second]) std::swap(nets[pair->first], nets[pair->second]);
    areas_[type.recognised_as + " " + joined(nets)] += area;
  }

  std::string text() const {
    std::string lines;
    for (const auto& [device, area] : areas_) lines += fmt::format("{}: {}\n", device, area);
    return lines;
  }

 private:
  std::map<std::string, Area> areas_;
};

}  // namespace

Extraction checked_extraction(const Result& result, const std::string& tech) {
  Extraction extraction({"m.gds", result.layout_files().at(result.cell() + ".gds")}, {tech});
  CHECK(extraction.warnings() == "");

  DeviceAreas drawn;
  const Layout layout = checked_layout(result, tech);
  const FlatLayout flat = flatten(layout);
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const DrawnDevice& device : occurrence.cell->devices) {
      ByTerminal<std::string> nets;
      for (const NetId net : device.nets) nets.push_back(flat.nets[occurrence.flat(net)]);
      drawn.add(*device.type, nets, device.copies * device.width.nm() * device.length.nm());
    }
  }

  DeviceAreas found;
  const nlohmann::json report = nlohmann::json::parse(extraction.report());
  for (const nlohmann::json& device : report["devices"]) {
    const DeviceType& type =
        *std::ranges::find(technology(tech).devices, device["model"].get<std::string>(), &DeviceType::model);
    ByTerminal<std::string> nets;
    for (const TerminalType& terminal : type.terminals) nets.push_back(device["nets"][terminal.name]);
    found.add(type, nets, std::llround(1e6 * device["w_um"].get<double>() * device["l_um"].get<double>()));
  }
  CHECK(found.text() == drawn.text());
  return extraction;
}

}  // namespace cairo::testing
