// Each conductor's surface is parted into strata, which are sampled in rounds. After each round, their
// variances say how many more samples each needs (Neyman's allocation). A batch's random numbers follow from
// its place alone, and batches are added up in order, so threads change nothing.
#include "physics/field/field_solver.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <tuple>

#include "core/system/parallel.hpp"
#include "physics/field/estimates.hpp"

namespace cairo {
namespace {

struct Batch {
  Stratum* stratum = nullptr;
  int64_t samples = 0;
  uint64_t seed = 0;
};

void for_each_index(size_t count, const FieldGoal& goal, const std::function<void(size_t)>& work) {
  if (goal.uses_all_cores) return in_parallel(count, work);
  for (size_t index = 0; index < count; ++index) work(index);
}

/// Patches round one level of the stack that face the same way have much the same variance.
void add_strata(Estimate& estimate, const std::vector<size_t>& members, const FieldSpace& space,
                bool counts_ground) {
  std::map<int, std::vector<size_t>> by_device;
  for (const size_t member : members) by_device[space.solids()[member].device].push_back(member);
  for (const auto& [device, part] : by_device) {
    const GaussianSurface surface = surface_round(part, space);
    estimate.is_shorted = estimate.is_shorted || surface.is_shorted;
    std::map<std::tuple<double, bool, bool>, std::vector<SurfacePatch>> groups;
    for (const SurfacePatch& patch : surface.patches) {
      const bool is_level = patch.axis == z_axis;
      groups[{space.solids()[patch.solid].block.low[z_axis], is_level, is_level && patch.faces_high}]
          .push_back(patch);
    }
    for (const auto& [key, patches] : groups)
      estimate.strata.push_back({FluxSampler(space, patches, counts_ground)});
  }
}

/// How many samples each stratum should have after the next round. It is empty when there is to be none.
std::vector<double> wanted_samples(const Estimate& estimate, const FieldGoal& goal) {
  constexpr double first_round = 2000;
  constexpr double least_in_a_stratum = 32;
  // Early variances are rough, so they decide only a part of the work.
  constexpr double most_growth = 8;
  constexpr double least_growth = 1.03;
  std::vector<double> wanted;
  const double taken = estimate.samples();
  if (taken == 0) {
    const double whole = estimate.sum([](const Stratum& s) { return s.sampler.typical_sample_ff(); });
    for (const Stratum& stratum : estimate.strata)
      wanted.push_back(least_in_a_stratum + first_round * stratum.sampler.typical_sample_ff() / whole);
    return wanted;
  }
  const auto most = static_cast<double>(goal.most_samples);
  if (estimate.error <= goal.error || taken >= most) return wanted;
  const double deviations = estimate.sum([](const Stratum& s) { return std::sqrt(s.variance()); });
  // Other conductors' samples help too, so a long way is not gone in one step.
  const double needed = std::pow(estimate.error / goal.error, 2);
  const double growth = std::clamp(needed > 2 ? 0.8 * needed : needed, least_growth, most_growth);
  const double next = std::min(most, growth * taken);
  for (const Stratum& stratum : estimate.strata)
    wanted.push_back(next * std::sqrt(stratum.variance()) / deviations);
  return wanted;
}

void plan_round(Estimate& estimate, const FieldGoal& goal, std::vector<Batch>& batches) {
  constexpr int64_t largest_batch = 8192;
  const std::vector<double> wanted = wanted_samples(estimate, goal);
  for (size_t index = 0; index < wanted.size(); ++index) {
    Stratum& stratum = estimate.strata[index];
    const auto end = static_cast<int64_t>(std::ceil(wanted[index]));
    for (int64_t first = stratum.tally.samples; first < end; first += largest_batch) {
      uint64_t seed = goal.seed;
      for (const int64_t place : {int64_t{estimate.conductor}, static_cast<int64_t>(index), first})
        seed = SeededRandom(SeededRandom(seed).next() + static_cast<uint64_t>(place)).next();
      batches.push_back({&stratum, std::min(largest_batch, end - first), seed});
    }
  }
}

void sample_until_done(std::vector<Estimate>& estimates, const FieldGoal& goal) {
  for (;;) {
    std::vector<Batch> batches;
    for (Estimate& estimate : estimates) plan_round(estimate, goal, batches);
    if (batches.empty()) return;
    std::vector<FluxTally> tallies(batches.size());
    for_each_index(batches.size(), goal, [&](size_t i) {
      tallies[i] = batches[i].stratum->sampler.sample(batches[i].samples, batches[i].seed);
    });
    for (size_t i = 0; i < batches.size(); ++i) batches[i].stratum->tally.add(tallies[i]);
    combine(estimates);
  }
}

SolvedConductor summary_of(const Estimate& estimate, double goal) {
  SolvedConductor solved{.conductor = estimate.conductor,
                         .error = estimate.error,
                         .samples = static_cast<int64_t>(estimate.samples()),
                         .is_shorted = estimate.is_shorted};
  solved.meets_goal = !solved.is_shorted && solved.error <= goal;
  // Noise takes some faint couplings below zero. To drop them would raise the total, so ground takes them.
  for (const auto& [other, femtofarads] : estimate.couplings) {
    if (other != ground_conductor && femtofarads > 0) {
      solved.coupling_ff.emplace_back(other, femtofarads);
    } else {
      solved.ground_ff += femtofarads;
    }
  }
  solved.ground_ff = std::max(0.0, solved.ground_ff);
  return solved;
}

}  // namespace

double SolvedConductor::total_ff() const {
  double total = ground_ff;
  for (const auto& entry : coupling_ff) total += entry.second;
  return total;
}

double SolvedConductor::coupling_to(int other) const {
  const auto found = std::ranges::find(coupling_ff, other, &std::pair<int, double>::first);
  return found == coupling_ff.end() ? 0 : found->second;
}

std::vector<SolvedConductor> solve_capacitances(const FieldProblem& problem, const FieldGoal& goal) {
  std::map<int, std::vector<size_t>> members;
  for (const int conductor : goal.conductors) members[conductor];
  std::vector<Solid> solids;
  for (const Solid& solid : problem.solids) {
    while (goal.conductors.empty() && std::ssize(members) <= solid.conductor)
      members.try_emplace(static_cast<int>(members.size()));
    const Cuboid& block = solid.block;
    if (!(block.size(0) > 0 && block.size(1) > 0 && block.size(2) > 0 && block.high[z_axis] > 0)) continue;
    if (const auto chosen = members.find(solid.conductor); chosen != members.end())
      chosen->second.push_back(solids.size());
    solids.push_back(solid);
  }
  std::vector<Estimate> estimates;
  estimates.reserve(members.size());
  for (const auto& entry : members) estimates.push_back({entry.first});

  std::optional<FieldSpace> space;
  if (!solids.empty()) {
    space.emplace(solids, problem.dielectrics);
    for_each_index(estimates.size(), goal, [&](size_t i) {
      const int conductor = estimates[i].conductor;
      add_strata(estimates[i], members.at(conductor), *space, conductor != problem.tied_to_ground);
    });
    sample_until_done(estimates, goal);
  }

  std::vector<SolvedConductor> solution;
  solution.reserve(estimates.size());
  for (const Estimate& estimate : estimates) solution.push_back(summary_of(estimate, goal.error));
  return solution;
}

}  // namespace cairo
