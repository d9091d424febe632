// A beam search over the largest free boxes of each metal. Whatever lies between two points of such a box is
// free, so a step needs no path of its own.
#include "interpreter/power/riser_search.hpp"

#include <algorithm>

#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"
#include "interpreter/power/rooms.hpp"
#include "interpreter/power/trunk_runs.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {
namespace {

constexpr size_t beam_width = 10;
/// What a square micrometre of pad is worth, against the resistance of one array. It keeps risers small.
constexpr double pad_cost = 0.02;
/// Current crowds into the first cuts of an array, and is shared unevenly among straps.
constexpr double cut_margin = 2;
constexpr double pad_margin = 1.3;

class RiserSearch {
 public:
  RiserSearch(const FreeRoom& room, const Technology& tech, const RiserGoal& goal)
      : room_(room),
        tech_(tech),
        goal_(goal),
        strap_(goal.strap.patch.box),
        window_(strap_.grown(riser_reach).common(goal.area)) {
    if (goal.axis) window_.x.high = min(window_.x.high, *goal.axis);
    is_heavy_ = goal.strap.is_heavy(tech);
  }

  std::vector<Riser> run(const Trunks& trunks) {
    std::vector<Step> steps = first_steps();
    std::vector<Step> arrived;
    for (LayerId layer = goal_.strap.patch.layer; layer != tech_.metals.back() && !steps.empty();) {
      const CutId id = tech_.cut_above(layer);
      layer = tech_.cut(id).upper;
      // The row along a heavy strap is parted round the cuts of its wires when it is built.
      const bool is_a_row = is_heavy_ && !goal_.axis && tech_.cut(id).lower == goal_.strap.patch.layer;
      cuts_ =
          is_a_row ? std::vector<Box>() : cuts_in_the_way(room_, tech_, tech_.cut(id), window_, goal_.axis);
      std::vector<Box> near;
      for (const Patch& trunk : trunks) {
        if (trunk.layer == layer && trunk.box.overlaps(window_)) near.push_back(trunk.box);
      }
      std::ranges::move(climb(steps, id, near), std::back_inserter(arrived));
      if (layer != tech_.metals.back()) steps = climb(steps, id, rooms_on(layer, window_));
    }
    std::ranges::stable_sort(arrived, {}, &Step::cost);
    std::vector<Riser> risers;
    risers.reserve(arrived.size());
    for (Step& step : arrived) risers.push_back(std::move(step.riser));
    return risers;
  }

 private:
  struct Step {
    Box room;
    Box foot;  ///< The metal that the riser has in that room so far.
    Riser riser;
    double cost = 0;
  };

  std::vector<Box> rooms_on(LayerId layer, const Box& window) const {
    const auto find = [&](const Box& where) {
      return obstacles_to(room_, tech_, layer, goal_.net, where, assumed_thickness(tech_, layer));
    };
    return rooms_between(window, on_both_sides(window, goal_.axis, find), standard_width(tech_, layer));
  }

  /// A short strap on m2 may be lengthened, and a thin one widened a little.
  std::vector<Step> first_steps() const {
    constexpr Length most_lengthening = 6000;
    constexpr Length widest = 1600;
    const Axis along = strap_.long_axis();
    const Length widening = is_heavy_ ? 0 : round_down(max(0, widest - strap_.thickness()) / 2, tech_.grid);
    const Box window =
        goal_.strap.patch.layer != tech_.metal(2)
            ? window_
            : Box::along(along, strap_[along].grown(most_lengthening), strap_[other(along)].grown(widening));
    std::vector<Step> steps;
    for (const Box& room : rooms_on(goal_.strap.patch.layer, window.common(window_))) {
      const Box foot = room.common(strap_);
      if (foot[other(along)] == strap_[other(along)] &&
          foot[along].size() >= tech_[goal_.strap.patch.layer].width)
        steps.push_back({room, foot});
    }
    return steps;
  }

  int64_t wanted_cuts(const Cut& cut) const {
    const double for_current = cut.milliamps > 0 ? cut_margin * goal_.strap.amps * 1e3 / cut.milliamps : 0;
    return static_cast<int64_t>(std::ceil(std::max({2.0, cut.ohms / goal_.ohms, for_current})));
  }

  /// A strap that could not carry its current along its length gets cuts all along.
  Box field_in(const Box& space, const Cut& cut, const Box& foot, bool is_first) const {
    Box field = field_near(foot, space, cut, wanted_cuts(cut), tech_);
    if (is_first && is_heavy_ && space.overlaps(foot))
      field[strap_.long_axis()] = field[strap_.long_axis()].hull(space.common(foot)[strap_.long_axis()]);
    return field;
  }

  /// The metal from the step's foot to the next array: as wide as the current needs, if it has far to go.
  Box pad_to(const Step& step, LayerId layer, const Box& landing) const {
    constexpr Length least_bridge = 1200;
    Box foot = step.foot;
    const Axis along = strap_.long_axis();
    if (step.riser.pads.empty() && layer == tech_.metal(2)) {
      const Length width = tech_.even(tech_[layer].width);
      foot[along] = {Interval{foot[along].low, foot[along].high - width}.nearest(landing[along].low),
                     Interval{foot[along].low + width, foot[along].high}.nearest(landing[along].high)};
      return foot.hull(landing);
    }
    Box pad = foot.hull(landing);
    const Length wanted =
        max(foot.overlaps(landing) ? 0 : least_bridge,
            min(widest_pad, width_for_current(tech_, layer, pad_margin * goal_.strap.amps)));
    for (const Axis axis : {other(pad.long_axis()), pad.long_axis()}) {
      const Length size = max(wanted, tech_[layer].width,
                              axis == pad.long_axis() ? tech_.least_length(layer, pad.thickness()) : 0);
      const Interval& room = step.room[axis];
      const Length missing = round_up(max(0, min(size, room.size()) - pad[axis].size()), tech_.grid);
      const Length before = max(min(round_down(missing / 2, tech_.grid), pad[axis].low - room.low),
                                missing - (room.high - pad[axis].high));
      pad[axis] = {pad[axis].low - before, pad[axis].high + missing - before};
    }
    return pad;
  }

  /// What a step to one field adds.
  struct Move {
    const Step* from;
    Box field;
    Box pad;
    double ohms;
    double cost;
  };

  std::optional<Move> move_to(const Step& step, const Cut& cut, const Box& field) const {
    const Layer& layer = tech_[cut.lower];
    const bool is_first = step.riser.pads.empty();
    const Box pad = pad_to(step, cut.lower, cut.below.around(field, step.room.long_axis()));
    if ((!is_first && pad.area() < layer.area) || pad.thickness() > widest_pad) return std::nullopt;
    const Box centre = Box::at(field.centre());
    const Length way = centre.manhattan_distance(is_first ? step.foot : Box::at(step.foot.centre()));
    const int64_t count = CutArray(cut, field, tech_.grid).count();
    const double ohms =
        cut.ohms / static_cast<double>(count) + layer.sheet_ohms * way.um() / pad.thickness().um();
    // A current that the cuts, the pad or the rest of the strap could not carry outweighs any resistance.
    const Axis along = strap_.long_axis();
    const double unfed =
        1 - max(0, field[along].common(strap_[along]).size()).um() / strap_[along].size().um();
    const double overload =
        goal_.strap.amps *
        std::max(1 / current_limit(cut, count), is_first ? unfed / current_limit(layer, strap_.thickness())
                                                         : 1 / current_limit(layer, pad.thickness()));
    const double area_um2 = is_heavy_ ? 0 : static_cast<double>(pad.area()) / 1e6;
    return Move{&step, field, pad, ohms,
                step.cost + ohms + goal_.ohms * pad_cost * area_um2 + std::max(0.0, overload - 1)};
  }

  std::vector<Step> climb(const std::vector<Step>& steps, CutId id, const std::vector<Box>& rooms) const {
    const Cut& cut = tech_.cut(id);
    std::vector<std::pair<Move, Box>> moves;
    for (const Box& room : rooms) {
      std::optional<Move> best;
      for (const Step& step : steps) {
        const Box space = inside(step.room, cut.below).common(inside(room, cut.above)).common(window_);
        for (const Box& clear : rooms_between(space, cuts_, cut.size)) {
          const std::optional<Move> move =
              move_to(step, cut, field_in(clear, cut, step.foot, step.riser.pads.empty()));
          if (move && (!best || move->cost < best->cost)) best = move;
        }
      }
      if (best) moves.emplace_back(*best, room);
    }
    std::ranges::stable_sort(moves, {}, [](const auto& entry) { return entry.first.cost; });
    std::vector<Step> next;
    for (size_t i = 0; i < std::min(beam_width, moves.size()); ++i) {
      const auto& [move, room] = moves[i];
      Step& step = next.emplace_back(
          Step{room, cut.above.around(move.field, room.long_axis()), move.from->riser, move.cost});
      step.riser.pads.push_back({cut.lower, move.pad, goal_.net});
      step.riser.vias.push_back({id, move.field, goal_.net});
      step.riser.ohms += move.ohms;
    }
    return next;
  }

  static Box inside(const Box& room, const Enclosure& enclosure) {
    return Enclosure{-enclosure.side, -enclosure.end}.around(room, room.long_axis());
  }

  const FreeRoom& room_;
  const Technology& tech_;
  const RiserGoal& goal_;
  Box strap_;
  Box window_;
  bool is_heavy_ = false;
  std::vector<Box> cuts_;  ///< Round the cuts that the present level has already.
};

}  // namespace

std::vector<Riser> find_risers(const FreeRoom& room, const Technology& tech, const RiserGoal& goal,
                               const Trunks& trunks) {
  return RiserSearch(room, tech, goal).run(trunks);
}

}  // namespace cairo
