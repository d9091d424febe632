#include "interpreter/power/risers.hpp"

#include <algorithm>

#include "core/geometry/polygons.hpp"
#include "interpreter/power/riser_builder.hpp"

namespace cairo {
namespace {

/// The risers of a strap may take this much of the resistance that is aimed for.
constexpr double riser_share = 0.45;
constexpr int most_risers = 3;

double arrays_above(const Technology& tech, const FedStrap& strap) {
  return static_cast<double>(tech.metals.size()) - tech.metal_number(strap.patch.layer);
}

Trunks trunks_among(const std::vector<Shape>& metal, const Technology& tech, NetId net) {
  Trunks trunks;
  for (const LayerId layer : tech.metals) {
    std::vector<Box> boxes;
    for (const Shape& shape : metal) {
      if (shape.layer == layer && shape.net == net) boxes.push_back(shape.box);
    }
    for (const Box& box : maximal_boxes(boxes)) trunks.push_back({layer, box});
  }
  return trunks;
}

/// The bars over a power transistor's straps may each reach half way to the other net's.
void share_room_between_heavy_straps(std::vector<RiserGoal>& goals, const Technology& tech) {
  for (RiserGoal& goal : goals) {
    if (!goal.strap.is_heavy(tech)) continue;
    const Box& own = goal.strap.patch.box;
    const Axis across = other(own.long_axis());
    for (const RiserGoal& rival : goals) {
      const Box& box = rival.strap.patch.box;
      if (rival.net == goal.net || !rival.strap.is_heavy(tech) || own.separation(box)[other(across)] > 0 ||
          own.separation(box)[across] == 0)
        continue;
      const Length middle = tech.snap(own.gap_to(box)[across].centre());
      Interval& room = goal.area[across];
      room = middle > own[across].low ? Interval{room.low, min(room.high, middle)}
                                      : Interval{max(room.low, middle), room.high};
    }
  }
}

/// A wire that crosses a heavy strap parts the metal over it, and each side needs a riser of its own.
void feed_all_along(RiserBuilder& builder, RiserGoal goal, const Trunks& trunks) {
  for (const FedStrap& part : builder.unfed_parts(goal.strap)) {
    goal.strap = part;
    if (builder.join(goal, trunks) > 0) feed_all_along(builder, goal, trunks);
  }
}

/// Where the wiring has left too little room over a strap, the wires that lead to it are fed instead.
bool feed_wires_near(RiserBuilder& builder, RiserGoal goal, const Trunks& trunks) {
  int built = 0;
  for (const Patch& wire : builder.wires_near(goal)) {
    goal.strap = {wire};
    if (built < most_risers && builder.join(goal, trunks) > 0) ++built;
  }
  return built > 0;
}

}  // namespace

std::set<NetId> add_risers(const FlatLayout& flat, const Technology& tech,
                           const std::vector<MeshGoal>& meshes, const std::vector<Shape>& metal,
                           std::optional<Length> axis, Cell& top) {
  std::map<NetId, Trunks> trunks;
  std::vector<RiserGoal> goals;
  for (const MeshGoal& mesh : meshes) {
    trunks[mesh.net] = trunks_among(metal, tech, mesh.net);
    for (const FedStrap& strap : mesh.straps)
      goals.push_back({mesh.net, strap, riser_share * mesh.ohms / (arrays_above(tech, strap) + 1),
                       std::nullopt, top.box});
  }
  goals = mirrored_where_possible(goals, axis);

  share_room_between_heavy_straps(goals, tech);
  RiserBuilder builder(flat, tech, top);
  // The share of its wanted conductance that each strap has.
  std::vector<double> shares(goals.size());
  for (int round = 0; round < most_risers; ++round) {
    for (size_t i = 0; i < goals.size(); ++i) {
      const RiserGoal& goal = goals[i];
      if (shares[i] < 1 && (round == 0 || shares[i] > 0))
        shares[i] += builder.join(goal, trunks[goal.net]) * goal.ohms * (arrays_above(tech, goal.strap) + 1);
    }
  }
  for (const RiserGoal& goal : goals) feed_all_along(builder, goal, trunks[goal.net]);
  constexpr double least_share = 0.8;
  std::set<NetId> joined;
  for (size_t i = 0; i < goals.size(); ++i) {
    const bool has_fed_wires =
        shares[i] < least_share && feed_wires_near(builder, goals[i], trunks[goals[i].net]);
    if (shares[i] > 0 || has_fed_wires) joined.insert(goals[i].net);
  }
  return joined;
}

}  // namespace cairo
