#include "interpreter/evaluate/well_plan.hpp"

namespace cairo {

void BulkNeed::add_n_well(NetId net) {
  // A deep well would join two n-wells.
  if (n_well != no_net && net != no_net && net != n_well) stays_in_substrate = true;
  if (n_well == no_net) n_well = net;
}

bool WellPlan::can_isolate(const BulkNeed& need) const {
  if (isolation->deep_well == no_layer || need.stays_in_substrate) return false;
  if (isolation->thick_oxide_margin && need.has_thin_oxide && need.has_thick_oxide) return false;
  return need.n_well == no_net ? supply != no_net : isolation->holds_n_wells && use(need.n_well).is_power;
}

Tub WellPlan::tub_for(const BulkNeed& need) const {
  if (!can_isolate(need)) return {need.ground};
  const NetId net = need.n_well == no_net ? supply : need.n_well;
  const bool is_thick = need.has_thick_oxide || (!isolation->thick_oxide_margin && use(net).is_high);
  // Where thick oxide only lines the ring, the ring's taps would need wider rules if they had to have it.
  const bool lines_the_ring = !isolation->thick_oxide_margin && isolation->holds_n_wells;
  return {need.ground, net, is_thick && (isolation->thick_oxide_margin || lines_the_ring)};
}

std::optional<BulkNeed> WellPlan::merged(const BulkNeed& a, const BulkNeed& b) const {
  BulkNeed both = needs_a_tub(b) || a.ground == no_net ? b : a;
  both.add_n_well(a.n_well);
  both.add_n_well(b.n_well);
  both.stays_in_substrate = both.stays_in_substrate || a.stays_in_substrate || b.stays_in_substrate;
  both.has_thin_oxide = a.has_thin_oxide || b.has_thin_oxide;
  both.has_thick_oxide = a.has_thick_oxide || b.has_thick_oxide;
  if (!needs_a_tub(both)) return both;
  const bool may_share =
      a.ground == b.ground || (std::min(a.ground, b.ground) == no_net && use(both.ground).is_ground);
  const bool both_are_cut = a.ground == b.ground && !can_isolate(a) && !can_isolate(b);
  return (may_share && can_isolate(both)) || both_are_cut ? std::optional(both) : std::nullopt;
}

BulkNeed WellPlan::settled(const BulkNeed& need) const {
  if (!needs_a_tub(need)) return need;
  return {.ground = rings_deep_wells ? substrate : no_net, .stays_in_substrate = true};
}

}  // namespace cairo
