#include "masks/trace/trace.hpp"

#include <fmt/core.h>

#include "core/layout/flatten.hpp"
#include "masks/trace/find_devices.hpp"
#include "masks/trace/name_nets.hpp"
#include "masks/trace/net_map.hpp"
#include "masks/trace/redraw.hpp"
#include "masks/trace/sort_layers.hpp"

namespace cairo {

TracedLayout trace_masks(const FlatGds& gds, const Technology& tech) {
  Diagnostics warnings;
  const SortedLayers sorted = sort_layers(gds, tech, warnings);
  const FlatLayout bare = flatten({}, sorted.masks);
  MaskSet masks(bare, tech);
  const NetMap nets(masks, warnings);
  const std::vector<FoundDevice> devices = find_devices(masks, nets, warnings);
  const NetNames names = name_nets(sorted, nets, devices, warnings);
  TracedLayout traced = redraw(sorted, masks, nets, devices, names);
  traced.warnings = std::move(warnings);
  return traced;
}

std::string place_text(Point place) { return fmt::format("({}, {}) um", place.x.um(), place.y.um()); }

void warn_of_cases(Diagnostics& warnings, Code code, std::string message, std::vector<std::string> cases) {
  constexpr size_t most_shown = 40;
  if (cases.empty()) return;
  if (const size_t count = cases.size(); count > most_shown) {
    cases.resize(most_shown);
    cases.push_back(fmt::format("and {} more", count - most_shown));
  }
  warnings.push_back({code, {}, std::move(message), {}, std::move(cases)});
}

}  // namespace cairo
