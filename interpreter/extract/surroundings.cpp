// Stress from the trench at each end of the diffusion (Bianchi, Bouche and Roux-dit-Buisson 2002), and the
// well proximity effect (Watts and others 2006), as BSIM4 takes them.
#include "interpreter/extract/surroundings.hpp"

#include <algorithm>

namespace cairo {
namespace {

/// The dose of an edge this far away is a hundredth of that at the reference distance, which is 1 um.
constexpr Length farthest_well_edge = 10'000;

std::vector<Interval> merged_runs(std::vector<Interval> pieces) {
  std::ranges::sort(pieces, {}, &Interval::low);
  std::vector<Interval> runs;
  for (const Interval& piece : pieces) {
    if (runs.empty() || piece.low > runs.back().high) runs.push_back(piece);
    runs.back() = runs.back().hull(piece);
  }
  return runs;
}

/// The mean of each profile over a gate that reaches from `near` to `far` micrometres from an edge.
void add_dose(GateSurroundings& sum, double near, double far) {
  const auto mean = [&](const auto& integral_to_infinity) {
    return (integral_to_infinity(near) - integral_to_infinity(far)) / (far - near);
  };
  const auto decaying = [](double rate) {
    return [rate](double um) { return (um / rate + 1 / (rate * rate)) * std::exp(-rate * um); };
  };
  sum.sca += mean([](double um) { return 1 / um; });
  sum.scb += mean(decaying(10));
  sum.scc += mean(decaying(20));
}

}  // namespace

SurroundingsFinder::SurroundingsFinder(const FlatLayout& flat, const Technology& tech) : tech_(tech) {
  std::vector<Box> wells;
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const Shape& shape : occurrence.cell->shapes) {
      if (shape.layer == tech.well) wells.push_back(occurrence.transform(shape.box));
    }
  }
  wells_ = BoxIndex(std::move(wells));
}

Interval SurroundingsFinder::diffusion_round(const Cell& cell, Point gate) {
  const auto [row, is_new] = rows_.try_emplace({&cell, gate.y});
  if (is_new) {
    for (const Shape& shape : cell.shapes) {
      const bool is_active = shape.role == Role::junction || shape.role == Role::channel;
      if (shape.layer == tech_.diffusion && is_active && shape.box.y.contains(gate.y))
        row->second.push_back(shape.box.x);
    }
    row->second = merged_runs(std::move(row->second));
  }
  return *std::ranges::lower_bound(row->second, gate.x, {}, &Interval::high);
}

std::optional<Length> SurroundingsFinder::distance_to_well_edge(const Box& gate, Side side) const {
  const Axis along = axis_of(side);
  const Length start = gate.edge(side);
  const int outwards = is_high(side) ? 1 : -1;
  Box ray = Box::at(gate.centre());
  ray[along] = Interval::between(start, start + outwards * farthest_well_edge);
  std::vector<Interval> distances;
  wells_.touching(ray, [&](size_t i) {
    const Interval& well = wells_[i][along];
    distances.push_back(Interval::between(outwards * (well.low - start), outwards * (well.high - start)));
  });
  if (distances.empty()) return std::nullopt;
  const Interval first = merged_runs(std::move(distances)).front();
  const Length distance = first.low > 0 ? first.low : first.high;
  return distance > 0 && distance < farthest_well_edge ? std::optional(distance) : std::nullopt;
}

GateSurroundings SurroundingsFinder::of(const Occurrence& occurrence, const DrawnDevice& device) {
  const double half_length = device.length.um() / 2;
  GateSurroundings sum;
  double left_stress = 0;
  double right_stress = 0;
  for (const Box& gate : device.gates) {
    const Interval diffusion = diffusion_round(*occurrence.cell, gate.centre());
    left_stress += 1 / ((gate.x.low - diffusion.low).um() + half_length);
    right_stress += 1 / ((diffusion.high - gate.x.high).um() + half_length);
    const Box placed = occurrence.transform(gate);
    for (const Side side : all_sides) {
      if (const std::optional<Length> distance = distance_to_well_edge(placed, side))
        add_dose(sum, distance->um(), (*distance + placed[axis_of(side)].size()).um());
    }
  }
  const auto count = static_cast<double>(device.gates.size());
  return {count / left_stress - half_length, count / right_stress - half_length, sum.sca / count,
          sum.scb / count, sum.scc / count};
}

}  // namespace cairo
