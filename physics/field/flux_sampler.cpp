// Let u be the potential with only the enclosed solids at 1 V, and v that with only another solid at 1 V. By
// Green's identity, their capacitance is the flux of e (u grad v - v grad u) through any surface that parts
// them. The usual method takes the flux of e grad v alone. This form vanishes on every third solid, so the
// surface may cut through a device, and the field within a device can be left out exactly.
//
// One walk from the point gives u and v, and two from either side of it give their gradients.
#include "physics/field/flux_sampler.hpp"

#include <algorithm>
#include <cmath>

namespace cairo {
namespace {

constexpr double vacuum_ff_per_um = 8.8541878e-3;

/// What the end of a walk is to the enclosed solids, if it is no conductor that they couple to.
constexpr int ends_inside = -3;
constexpr int ends_aside = FluxTally::no_coupling;

void add_sample(int inner, int middle, int outer, double weight, FluxTally& tally) {
  // The first term of the flux needs the middle walk to end inside, and the second needs one of the others
  // to.
  const bool is_first_term = middle == ends_inside;
  const auto coupling = [&](int side, int opposite) {
    if (is_first_term) return side == ends_inside ? ends_aside : side;
    return opposite == ends_inside ? middle : ends_aside;
  };
  const int gains = coupling(outer, inner);
  const int loses = coupling(inner, outer);
  if (gains == loses) return;
  FluxTally::Moments& moments = tally.by_couplings[{gains, loses}];
  moments.sum += weight;
  moments.sum_of_squares += weight * weight;
  if (gains != ends_aside && loses != ends_aside) return;
  tally.sum += gains != ends_aside ? weight : -weight;
  tally.sum_of_squares += weight * weight;
}

}  // namespace

void FluxTally::add(const FluxTally& more) {
  samples += more.samples;
  sum += more.sum;
  sum_of_squares += more.sum_of_squares;
  for (const auto& [couplings, moments] : more.by_couplings) {
    Moments& own = by_couplings[couplings];
    own.sum += moments.sum;
    own.sum_of_squares += moments.sum_of_squares;
  }
}

FluxSampler::FluxSampler(const FieldSpace& space, const std::vector<SurfacePatch>& patches,
                         bool counts_ground)
    : space_(&space), inside_(space.solids()[patches.at(0).solid]), counts_ground_(counts_ground) {
  // Splitting only evens out the samples, which is not worth much memory on a large surface.
  constexpr double plenty_of_patches = 4096;
  const auto splits = static_cast<int>(std::log2(plenty_of_patches / static_cast<double>(patches.size())));
  for (const SurfacePatch& patch : patches) add_patch(patch, splits);
}

/// A sample weighs the permittivity over its cube's radius, so patches are drawn that much more often.
void FluxSampler::add_patch(const SurfacePatch& patch, int splits_left) {
  const Point3 centre = patch.block.centre();
  const double radius = std::max(space_->clearance_at(centre), patch.least_radius / 2);
  if (splits_left > 0 && patch.block.longest_side() > 2 * radius) {
    size_t axis = 0;
    while (patch.block.size(axis) < patch.block.longest_side()) ++axis;
    SurfacePatch lower = patch;
    SurfacePatch upper = patch;
    lower.block.high[axis] = upper.block.low[axis] = centre[axis];
    add_patch(lower, splits_left - 1);
    add_patch(upper, splits_left - 1);
    return;
  }
  const double importance = patch.area() * space_->stack().permittivity_at(centre[z_axis]) / radius;
  patches_.push_back(patch);
  importance_so_far_.push_back(importance + (importance_so_far_.empty() ? 0 : importance_so_far_.back()));
}

double FluxSampler::typical_sample_ff() const { return 0.66 * vacuum_ff_per_um * importance_so_far_.back(); }

FluxTally FluxSampler::sample(int64_t count, uint64_t seed) const {
  constexpr size_t probes_at_once = 256;
  SeededRandom random(seed);
  FluxTally tally{count};
  const double step = importance_so_far_.back() / static_cast<double>(count);
  // Going along the surface in order spreads the samples evenly, and keeps the walks in the cache.
  size_t index = 0;
  std::vector<FieldSpace::Probe> probes;
  for (int64_t i = 0; i < count; ++i) {
    const double at = (static_cast<double>(i) + random.fraction()) * step;
    while (index + 1 < patches_.size() && importance_so_far_[index] <= at) ++index;
    if (const std::optional<FieldSpace::Probe> probe = draw_probe(index, random)) probes.push_back(*probe);
    if (probes.size() < probes_at_once && i + 1 < count) continue;
    add_samples(probes, random, tally);
    probes.clear();
  }
  return tally;
}

std::optional<FieldSpace::Probe> FluxSampler::draw_probe(size_t index, SeededRandom& random) const {
  const SurfacePatch& patch = patches_[index];
  Point3 point{};
  for (size_t axis = 0; axis < 3; ++axis)
    point[axis] = patch.block.low[axis] + random.fraction() * patch.block.size(axis);
  const double radius = space_->clearance_at(point);
  // Towards a solid that the surface cuts, the flux falls with the square of the distance.
  constexpr double negligible_share = 0.01;
  if (radius < negligible_share * std::min(patch.least_radius, 0.1)) return std::nullopt;

  FieldSpace::Probe probe = space_->draw_probe(point, patch.axis, radius, random);
  if (!patch.faces_high) std::swap(probe.ahead, probe.behind);
  const double importance = importance_so_far_[index] - (index == 0 ? 0 : importance_so_far_[index - 1]);
  probe.weight *= vacuum_ff_per_um * patch.area() * importance_so_far_.back() / importance;
  return probe;
}

int FluxSampler::outcome_of(const Solid& end) const {
  if (end.conductor == inside_.conductor && end.device == inside_.device) return ends_inside;
  const bool counts = inside_.couples_to(end) && (counts_ground_ || end.conductor != ground_conductor);
  return counts ? end.conductor : ends_aside;
}

void FluxSampler::add_samples(const std::vector<FieldSpace::Probe>& probes, SeededRandom& random,
                              FluxTally& tally) const {
  std::vector<Point3> starts;
  starts.reserve(2 * probes.size());
  for (const FieldSpace::Probe& probe : probes) starts.insert(starts.end(), {probe.ahead, probe.behind});
  const std::vector<const Solid*> sides = space_->ends_of_walks(starts, random);

  // Where both end alike, the sample is zero wherever the third would end.
  std::vector<size_t> undecided;
  starts.clear();
  for (size_t i = 0; i < probes.size(); ++i) {
    if (outcome_of(*sides[2 * i]) == outcome_of(*sides[2 * i + 1])) continue;
    undecided.push_back(i);
    starts.push_back(probes[i].middle);
  }
  const std::vector<const Solid*> middles = space_->ends_of_walks(starts, random);
  for (size_t k = 0; k < undecided.size(); ++k) {
    const size_t i = undecided[k];
    add_sample(outcome_of(*sides[2 * i + 1]), outcome_of(*middles[k]), outcome_of(*sides[2 * i]),
               probes[i].weight, tally);
  }
}

}  // namespace cairo
