#include "interpreter/power/bypasses.hpp"

#include <algorithm>
#include <utility>

#include "interpreter/power/bypass_search.hpp"
#include "interpreter/power/riser_builder.hpp"
#include "interpreter/power/rooms.hpp"

namespace cairo {
namespace {

constexpr int most_rounds = 8;
/// How far round a strap to look. A wide search is slow, so it is for when a narrow one saves too little.
constexpr std::array<Length, 3> reaches{8'000, 20'000, 45'000};
constexpr int most_wide_searches = 16;
constexpr double enough_of_the_excess = 0.4;
constexpr int most_tries = 5;

BoxIndex matched_parts(const FlatLayout& flat) {
  std::vector<Box> boxes;
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const KeepOut& keep_out : occurrence.cell->keep_outs) {
      if (keep_out.kind == KeepOut::Kind::avoid) boxes.push_back(occurrence.transform(keep_out.box));
    }
  }
  return BoxIndex(std::move(boxes));
}

class Bypasser {
 public:
  Bypasser(const FlatLayout& flat, const Technology& tech, std::optional<Length> axis, Cell& top)
      : flat_(flat), tech_(tech), builder_(flat, tech, top), axis_(axis), matched_(matched_parts(flat)) {}

  /// Returns the excess that is left.
  double run(std::map<NetId, double> goal_ohms) {
    double excess = 0;
    for (int round = 0; !goal_ohms.empty(); ++round) {
      for (const WeakStraps& supply : find_weak_straps(flat_, tech_, std::exchange(goal_ohms, {}))) {
        changed_.clear();
        for (size_t i = 0; round < most_rounds && i < supply.straps.size(); ++i)
          relieve(supply, supply.straps[i]);
        if (changed_.empty()) {
          excess += std::max(0.0, supply.straps.front().ohms / supply.goal_ohms - 1);
        } else {
          goal_ohms[supply.net] = supply.goal_ohms;
        }
      }
    }
    return excess;
  }

 private:
  bool has_image(NetId net, const Patch& patch) const {
    return builder_.area_added_by({patch.layer, reflected(patch.box, *axis_), net}) == 0;
  }

  BypassGoal goal_round(const WeakStraps& supply, const Patch& strap, Length reach) const {
    const Box& area = flat_.top().box;
    BypassGoal goal{supply.net, supply.goal_ohms, strap.box.grown(reach).common(area)};
    if (axis_ && has_image(supply.net, strap)) {
      goal.axis = axis_;
      goal.window = goal.window.common(reflected(area, *axis_));
      Interval& x = goal.window.x;
      x = strap.box.x.centre() > *axis_ ? Interval{max(x.low, *axis_), x.high}
                                        : Interval{x.low, min(x.high, *axis_)};
    }
    for (Stretch stretch : supply.metal) {
      if (!stretch.patch.box.overlaps(goal.window)) continue;
      stretch.patch.box = stretch.patch.box.common(goal.window);
      if (!goal.axis || has_image(supply.net, stretch.patch)) goal.metal.push_back(stretch);
    }
    goal.keep_outs = on_both_sides(goal.window, goal.axis,
                                   [&](const Box& where) { return matched_.boxes_touching(where); });
    return goal;
  }

  /// The voltages there are out of date until the next round.
  bool has_changed_near(const Box& box) const {
    constexpr Length near = 4000;
    return std::ranges::any_of(changed_, [&](const Box& place) { return place.closer_than(near, box); });
  }

  /// The search takes all free metal for new, but bars that lie on the supply's own are no second way.
  std::optional<Patch> idle_bar(const Riser& way) const {
    Area whole = 0;
    Area added = 0;
    for (const Shape& bar : way.pads) {
      whole += bar.box.area();
      added += builder_.area_added_by(bar);
    }
    if (!way.vias.empty() || 4 * added > whole) return std::nullopt;
    const Shape longest =
        std::ranges::max(way.pads, {}, [](const Shape& bar) { return bar.box.width() + bar.box.height(); });
    return Patch{longest.layer, longest.box};
  }

  void relieve(const WeakStraps& supply, const WeakStraps::Strap& strap) {
    const Box& box = strap.patch.box;
    if (has_changed_near(box) || std::ranges::count(hopeless_, box) > 0) return;
    const double enough = enough_of_the_excess * (strap.ohms - 0.85 * supply.goal_ohms);
    for (const Length reach : reaches) {
      if (reach == reaches.back() && ++wide_searches_ > most_wide_searches) break;
      BypassGoal goal = goal_round(supply, strap.patch, reach);
      for (int tries = 0; tries < most_tries; ++tries) {
        const std::optional<Bypass> bypass = find_bypass(builder_.room(), tech_, goal);
        if (!bypass || bypass->gain < (reach == reaches.back() ? enough / 4 : enough)) break;
        if (has_changed_near(bypass->start)) return;
        std::optional<Patch> flawed = idle_bar(bypass->way);
        if (!flawed) flawed = builder_.build_whole(bypass->way, goal.axis);
        if (flawed) {
          goal.barred.push_back(*flawed);
          continue;
        }
        for (const Box& place : {bypass->start, box}) {
          changed_.push_back(place);
          if (goal.axis) changed_.push_back(reflected(place, *axis_));
        }
        return;
      }
    }
    hopeless_.push_back(box);
    if (axis_ && has_image(supply.net, strap.patch)) hopeless_.push_back(reflected(box, *axis_));
  }

  const FlatLayout& flat_;
  const Technology& tech_;
  RiserBuilder builder_;
  std::optional<Length> axis_;
  BoxIndex matched_;
  int wide_searches_ = 0;
  std::vector<Box> changed_;   ///< In this round, on this supply.
  std::vector<Box> hopeless_;  ///< The straps for which no search found anything.
};

/// The share by which a supply breaks its bound on the drop or, if its currents are stated, the
/// electromigration limit.
double overload_of(const MeshGoal& goal, const FlatLayout& flat, const Technology& tech) {
  if (goal.loads.is_estimated && !goal.max_drop_volts) return 0;
  double worst = 1;
  for (const SupplyDrop& drop : solve_supplies(flat, tech, {goal.loads})) {
    if (!drop.is_estimated) worst = std::max(worst, drop.density.share);
    if (goal.max_drop_volts)
      worst = std::max(worst, drop.worst(&SupplyDrop::Device::volts).volts / *goal.max_drop_volts);
  }
  return worst - 1;
}

}  // namespace

Shortfall add_bypasses(const FlatLayout& flat, const Technology& tech, const std::vector<MeshGoal>& goals,
                       std::optional<Length> axis, Cell& top) {
  std::map<NetId, double> overloads;
  std::map<NetId, double> goal_ohms;
  for (const MeshGoal& goal : goals) {
    overloads[goal.net] = overload_of(goal, flat, tech);
    // Beside a power transistor, small loads are meant to stay on their own wires. The resistance for a bound
    // assumes all of the current in one strap, so it is pursued only while the bound is broken.
    if (!goal.feeds_a_power_device) goal_ohms[goal.net] = overloads[goal.net] > 0 ? goal.ohms : usual_ohms;
  }
  const auto [shape_count, via_count] = std::pair(std::ssize(top.shapes), std::ssize(top.vias));
  Shortfall shortfall{.excess = Bypasser(flat, tech, axis, top).run(goal_ohms)};
  for (const MeshGoal& goal : goals) {
    const double before = overloads[goal.net];
    const double after = goal.feeds_a_power_device ? before : overload_of(goal, flat, tech);
    shortfall.overload += std::min(before, after);
    if (std::min(before, after) > 0) shortfall.overloaded.insert(goal.net);
    if (after <= before) continue;
    // A bypass is not sized for a current, and this one draws more than it may carry.
    const auto is_of_it = [&](const auto& piece) { return piece.net == goal.net; };
    top.shapes.erase(std::remove_if(top.shapes.begin() + shape_count, top.shapes.end(), is_of_it),
                     top.shapes.end());
    top.vias.erase(std::remove_if(top.vias.begin() + via_count, top.vias.end(), is_of_it), top.vias.end());
    shortfall.excess += 1;
  }
  return shortfall;
}

}  // namespace cairo
