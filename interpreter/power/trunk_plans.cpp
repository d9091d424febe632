#include "interpreter/power/trunk_plans.hpp"

#include <algorithm>

#include "interpreter/power/trunk_tree.hpp"

namespace cairo {
namespace {

struct Attempt {
  TrunkOrder order;
  TrunkPlan plan;
  Straps missed;

  /// A supply with no trunks at all is worse than any number of missed straps.
  auto losses() const { return std::pair(-std::ssize(plan.trunks), missed.size()); }
  auto rank() const {
    size_t clutter = 0;
    for (const TrunkRuns& trunk : plan.trunks) clutter += trunk.runs.size() + 2 * trunk.vias.size();
    return std::pair(losses(), clutter);
  }
};

}  // namespace

std::vector<TrunkPlan> plan_trunks(const Raster& empty, const Technology& tech,
                                   const std::vector<MeshGoal>& goals) {
  std::vector<Attempt> attempts;
  const auto try_order = [&](TrunkOrder order, const Straps& urgent) {
    Attempt& attempt = attempts.emplace_back(Attempt{order, {empty}});
    attempt.missed = route_trunks(attempt.plan.raster, tech, goals, order, urgent, attempt.plan.trunks);
  };
  try_order(TrunkOrder::longest_first, {});
  for (const TrunkOrder order : {TrunkOrder::first_net_first, TrunkOrder::last_net_first}) {
    if (goals.size() > 1) try_order(order, {});
  }
  std::ranges::stable_sort(attempts, {}, &Attempt::rank);

  // Straps that other trunks have walled in go first next time.
  constexpr int most_retries = 3;
  Straps urgent = attempts.front().missed;
  for (size_t known = 0, retry = 0; retry < most_retries && urgent.size() > known; ++retry) {
    known = urgent.size();
    try_order(attempts.front().order, urgent);
    urgent.insert(attempts.back().missed.begin(), attempts.back().missed.end());
  }
  std::ranges::stable_sort(attempts, {}, &Attempt::rank);

  constexpr size_t most_plans = 3;
  std::vector<TrunkPlan> plans;
  const auto least_losses = attempts.front().losses();
  for (Attempt& attempt : attempts) {
    if (attempt.losses() != least_losses || plans.size() == most_plans) break;
    for (TrunkRuns& runs : attempt.plan.trunks) runs.widen(attempt.plan.raster);
    plans.push_back(std::move(attempt.plan));
  }
  return plans;
}

}  // namespace cairo
