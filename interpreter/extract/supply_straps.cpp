#include "interpreter/extract/supply_straps.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace cairo {

std::vector<WiringNetwork::Place> best_places_on_straps(const FlatLayout& flat, const WiringNetwork& wiring,
                                                        const Parasitics& nets,
                                                        const std::vector<double>& ohms) {
  std::set<std::pair<OccurrenceId, NetId>> devices;
  for (const NetId net : nets.ids()) {
    for (const TerminalNode& terminal : nets[net].terminals) devices.emplace(terminal.occurrence, net);
  }
  std::map<std::pair<OccurrenceId, size_t>, WiringNetwork::Place> best;
  for (const WiringNetwork::Place& place : wiring.places) {
    if (!devices.contains({place.occurrence, wiring.net_of[place.node]})) continue;
    const Occurrence& device = flat.occurrences[place.occurrence];
    const auto lies_on = [&](const Patch& patch) {
      return patch.layer == place.patch.layer && device.transform(patch.box).overlaps(place.patch.box);
    };
    for (size_t i = 0; i < device.cell->connectors.size(); ++i) {
      const Connector& connector = device.cell->connectors[i];
      if (device.flat(connector.net) != wiring.net_of[place.node] ||
          std::ranges::none_of(connector.patches, lies_on))
        continue;
      WiringNetwork::Place& known = best.try_emplace({place.occurrence, i}, place).first->second;
      if (ohms[place.node] < ohms[known.node]) known = place;
    }
  }
  std::vector<WiringNetwork::Place> places;
  places.reserve(best.size());
  for (const auto& entry : best) places.push_back(entry.second);
  return places;
}

}  // namespace cairo
