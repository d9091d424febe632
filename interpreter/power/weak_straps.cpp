#include "interpreter/power/weak_straps.hpp"

#include <algorithm>
#include <span>

#include "interpreter/extract/supply_straps.hpp"

namespace cairo {
namespace {

using Place = WiringNetwork::Place;

/// The network leaves out the crowding of current at corners and vias, so a strap this near to its goal is
/// weak.
constexpr double weak_share = 0.9;
constexpr Length stretch_length = 2000;

/// A node lies where its via or joint does, and those branches come before the ones along boxes.
std::vector<Point> places_of_nodes(const WiringNetwork& wiring) {
  std::vector<Point> points(wiring.network.size());
  for (auto branch = wiring.branches.rbegin(); branch != wiring.branches.rend(); ++branch)
    points[branch->from] = points[branch->to] = branch->at;
  return points;
}

/// Cuts a box into stretches. Its `taps` are in order along it.
void add_stretches(std::span<const Place> taps, const std::vector<Point>& points,
                   const std::vector<double>& volts, const Technology& tech, std::vector<Stretch>& metal) {
  const Patch& whole = taps.front().patch;
  const Axis along = whole.box.long_axis();
  const auto at = [&](const Place& tap) { return points[tap.node][along]; };
  const Interval& span = whole.box[along];
  const int64_t count = 1 + steps_in(span.size(), stretch_length);
  for (int64_t i = 0; i < count; ++i) {
    Patch part = whole;
    part.box[along] = {tech.snap(span.low + i * span.size() / count),
                       tech.snap(span.low + (i + 1) * span.size() / count)};
    const Length centre = part.box[along].centre();
    const auto next = std::ranges::find_if(taps, [&](const Place& tap) { return at(tap) > centre; });
    const Place& after = next == taps.end() ? taps.back() : *next;
    const Place& before = next == taps.begin() ? after : *(next - 1);
    const double share = &after == &before ? 0 : (centre - at(before)).um() / (at(after) - at(before)).um();
    metal.push_back({part, whole.box, std::lerp(volts[before.node], volts[after.node], share)});
  }
}

}  // namespace

std::vector<WeakStraps> find_weak_straps(const FlatLayout& flat, const Technology& tech,
                                         const std::map<NetId, double>& goal_ohms) {
  ByNet<bool> wanted(flat.nets.size());
  std::map<NetId, WeakStraps> supplies;
  for (const auto& [net, goal] : goal_ohms) {
    wanted[net] = true;
    supplies[net] = {net, goal};
  }
  Parasitics nets(flat.nets.size());
  WiringNetwork wiring = wiring_network(Conductors(flat, tech, &wanted), flat, tech, Grain::pieces, nets);
  const std::vector<double> ohms = Network(wiring.network).resistances_to(wiring.all_roots());

  std::vector<double> amps(ohms.size());
  for (const Place& place : best_places_on_straps(flat, wiring, nets, ohms)) {
    WeakStraps& supply = supplies.at(wiring.net_of[place.node]);
    if (ohms[place.node] < weak_share * supply.goal_ohms) continue;
    supply.straps.push_back({place.patch, ohms[place.node]});
    amps[place.node] = 1;
  }
  std::erase_if(supplies, [](const auto& entry) { return entry.second.straps.empty(); });
  if (supplies.empty()) return {};

  const std::vector<double> volts = wiring.network.solve(wiring.all_roots(), amps).volts;
  const std::vector<Point> points = places_of_nodes(wiring);
  for (auto first = wiring.places.begin(), end = first; first != wiring.places.end(); first = end) {
    end = std::find_if(first, wiring.places.end(), [&](const Place& place) {
      return place.patch.layer != first->patch.layer || place.patch.box != first->patch.box ||
             place.occurrence != first->occurrence;
    });
    const auto supply = supplies.find(wiring.net_of[first->node]);
    if (supply != supplies.end() && tech.metal_number(first->patch.layer) >= 2)
      add_stretches({first, end}, points, volts, tech, supply->second.metal);
  }
  std::vector<WeakStraps> weak;
  for (auto& [net, supply] : supplies) {
    std::ranges::stable_sort(supply.straps, std::greater(), &WeakStraps::Strap::ohms);
    weak.push_back(std::move(supply));
  }
  return weak;
}

}  // namespace cairo
