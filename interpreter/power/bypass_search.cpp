// Dijkstra's search over the largest free boxes of each metal, sideways, up and down. It starts from all of
// the supply's metal at once, and metal at a higher voltage has a head start.
#include "interpreter/power/bypass_search.hpp"

#include <algorithm>
#include <queue>

#include "core/technology/wire_sizes.hpp"
#include "interpreter/power/rooms.hpp"
#include "interpreter/route/problem.hpp"

namespace cairo {
namespace {

constexpr Length widest_bar = 2400;
/// A way is worth its metal if it has up to this many times the resistance of what it bypasses.
constexpr double head_start = 2;
/// As shares of the supply's goal: the resistance to aim for in an array, and the prices that keep a way
/// short and simple.
constexpr double array_share = 0.05;
constexpr double price_per_um = 0.002;
constexpr double price_per_step = 0.01;
constexpr double least_gain_share = 0.01;
/// A long room is entered in several places.
constexpr size_t most_visits = 3;

class BypassSearch {
 public:
  BypassSearch(const FreeRoom& room, const Technology& tech, const BypassGoal& goal)
      : free_(room), tech_(tech), goal_(goal) {
    for (int metal = 2; metal <= std::ssize(tech.metals); ++metal)
      floors_.push_back(floor_of(tech.metal(metal)));
  }

  std::optional<Bypass> run() {
    const Stretch lowest = std::ranges::min(goal_.metal, {}, &Stretch::volts);
    for (size_t floor = 0; floor < floors_.size(); ++floor) start_on(floor, lowest.volts);
    while (!waiting_.empty()) {
      const size_t index = waiting_.top().second;
      waiting_.pop();
      const Step step = steps_[index];
      if (is_outdone(step) || gain(step.volts - lowest.volts, step.ohms, step.price) <= best_gain_) continue;
      floors_[step.floor].rooms[step.room].visits.push_back(index);
      arrive(index);
      walk_on(index);
      if (step.floor + 1 < floors_.size()) climb(index, step.floor + 1);
      if (step.floor > 0) climb(index, step.floor - 1);
    }
    if (!best_) return std::nullopt;
    return traced(best_->first, best_->second);
  }

 private:
  struct Room {
    Box box;
    Length widest;  ///< A wider bar would need more space than the room leaves.
    std::vector<size_t> visits;
  };
  struct Floor {
    LayerId layer;
    std::vector<Room> rooms;
    BoxIndex index;
    std::vector<Stretch> metal;
    BoxIndex metal_index;
    BoxIndex cuts;  ///< Round those that lead up from here already.
  };
  /// The way's entry into one room.
  struct Step {
    size_t floor;
    size_t room;
    Box foot;
    double volts;  ///< Where the way started.
    double ohms = 0;
    double price = 0;
    std::optional<size_t> before;
    Box field;  ///< If it came by a via.

    double cost() const { return ohms + price - head_start * volts; }
  };

  void add_free_rooms(Floor& floor, Length widest) const {
    std::vector<Box> obstacles = on_both_sides(goal_.window, goal_.axis, [&](const Box& where) {
      return obstacles_to(free_, tech_, floor.layer, goal_.net, where, widest);
    });
    std::ranges::copy(goal_.keep_outs, std::back_inserter(obstacles));
    for (const Patch& patch : goal_.barred) {
      if (patch.layer == floor.layer) obstacles.push_back(patch.box);
    }
    for (const Box& box : rooms_between(goal_.window, obstacles, standard_width(tech_, floor.layer)))
      floor.rooms.push_back({box, widest});
  }

  Floor floor_of(LayerId id) const {
    Floor floor{id};
    std::vector<Box> boxes;
    for (const Stretch& stretch : goal_.metal) {
      if (stretch.patch.layer != id) continue;
      floor.metal.push_back(stretch);
      boxes.push_back(stretch.patch.box);
      const Box trunk = stretch.whole.common(goal_.window);
      if (id == tech_.metals.back() && (floor.rooms.empty() || floor.rooms.back().box != trunk))
        floor.rooms.push_back({trunk, widest_pad});
    }
    floor.metal_index = BoxIndex(std::move(boxes));
    if (id != tech_.metals.back()) {
      add_free_rooms(floor, widest_bar);
      // A thin bar may follow a wire where a wide one would need more space.
      const Layer& layer = tech_[id];
      if (layer.clearance(widest_bar) > layer.clearance())
        add_free_rooms(floor, round_down(layer.wide.front().width - 1, tech_.grid));
      floor.cuts =
          BoxIndex(cuts_in_the_way(free_, tech_, tech_.cut(tech_.cut_above(id)), goal_.window, goal_.axis));
    }
    floor.index = index_of(floor.rooms);
    return floor;
  }

  const Room& room_of(const Step& step) const { return floors_[step.floor].rooms[step.room]; }

  /// What a second way saves across `volts`, if one ampere made them.
  static double gain(double volts, double ohms, double price) {
    return volts <= 0 ? 0 : volts * volts / (volts + ohms) - price;
  }

  /// The step's sums once it has gone on to `to` in its room.
  Step walked(Step step, const Box& to) const {
    const Room& room = room_of(step);
    for (const Axis axis : {Axis::x, Axis::y}) {
      const Length way = step.before ? abs(step.foot[axis].centre() - to[axis].centre())
                                     : Box::at(to.centre()).separation(step.foot)[axis];
      step.ohms += tech_[floors_[step.floor].layer].sheet_ohms * way.um() /
                   min(room.widest, room.box[other(axis)].size()).um();
      step.price += price_per_um * goal_.ohms * way.um();
    }
    return step;
  }

  bool is_outdone(const Step& step) const {
    const std::vector<size_t>& visits = room_of(step).visits;
    return visits.size() >= most_visits || std::ranges::any_of(visits, [&](size_t earlier) {
             return walked(steps_[earlier], step.foot).cost() <= step.cost() + price_per_step * goal_.ohms;
           });
  }

  void offer(const Step& step) {
    if (is_outdone(step)) return;
    waiting_.emplace(step.cost(), steps_.size());
    steps_.push_back(step);
  }

  /// The part of a stretch that lies in a room, if a bar could hold on to it.
  std::optional<Box> grip(const Stretch& stretch, const Room& room) const {
    const Box part = stretch.patch.box.common(room.box);
    return part.thickness() >= tech_[stretch.patch.layer].width ? std::optional(part) : std::nullopt;
  }

  void start_on(size_t floor, double lowest_volts) {
    for (const Stretch& stretch : floors_[floor].metal) {
      if (stretch.volts - lowest_volts <= best_gain_) continue;
      floors_[floor].index.touching(stretch.patch.box, [&](size_t room) {
        if (const std::optional<Box> foot = grip(stretch, floors_[floor].rooms[room]))
          offer({floor, room, *foot, stretch.volts});
      });
    }
  }

  Box spot_in(const Box& space, const Box& near, Length size) const {
    return {part_near(space.x, size, near.x.centre(), tech_),
            part_near(space.y, size, near.y.centre(), tech_)};
  }

  void arrive(size_t index) {
    const Step& step = steps_[index];
    const Floor& floor = floors_[step.floor];
    // A trunk is left where it is reached.
    const bool is_on_top = step.floor + 1 == floors_.size();
    if (is_on_top && !step.before) return;
    floor.metal_index.touching(is_on_top ? Box::at(step.foot.centre()) : room_of(step).box, [&](size_t i) {
      const std::optional<Box> part = grip(floor.metal[i], room_of(step));
      if (!part) return;
      const Box end = spot_in(*part, step.foot, room_of(step).widest);
      const Step whole = walked(step, end);
      const double saved = gain(step.volts - floor.metal[i].volts, whole.ohms, whole.price);
      if (saved <= best_gain_) return;
      best_gain_ = saved;
      best_ = {index, end};
    });
  }

  Step next_step(size_t index, size_t floor, size_t room, const Box& foot) const {
    Step next = walked(steps_[index], foot);
    return {floor, room, foot, next.volts, next.ohms, next.price + price_per_step * goal_.ohms, index};
  }

  void walk_on(size_t index) {
    const Step step = steps_[index];
    if (step.floor + 1 == floors_.size()) return;
    const Floor& floor = floors_[step.floor];
    const Room& here = room_of(step);
    const Length least = standard_width(tech_, floor.layer);
    floor.index.touching(here.box, [&](size_t i) {
      const Room& room = floor.rooms[i];
      const Box door = here.box.common(room.box);
      if (i != step.room && door.thickness() >= least && room.visits.size() < most_visits)
        offer(next_step(index, step.floor, i, spot_in(door, step.foot, min(here.widest, room.widest))));
    });
  }

  /// Where cuts may lie for a room to hold their pad.
  static Box space_for_cuts(const Room& room, const Enclosure& enclosure) {
    return Enclosure{-enclosure.side, -enclosure.end}.around(room.box, room.box.long_axis());
  }

  void climb(size_t index, size_t to) {
    const Step step = steps_[index];
    const Floor& lower = floors_[std::min(step.floor, to)];
    const Cut& cut = tech_.cut(tech_.cut_above(lower.layer));
    const Enclosure& own = cut.enclosure_by(floors_[step.floor].layer);
    const Enclosure& far = cut.enclosure_by(floors_[to].layer);
    const Box here = space_for_cuts(room_of(step), own);
    if (here.thickness() < cut.size) return;
    const auto wanted = static_cast<int64_t>(std::ceil(std::max(2.0, cut.ohms / (array_share * goal_.ohms))));
    floors_[to].index.touching(here, [&](size_t i) {
      const Room& room = floors_[to].rooms[i];
      const Box space = here.common(space_for_cuts(room, far));
      if (space.thickness() < cut.size || room.visits.size() >= most_visits) return;
      std::vector<Box> taken = lower.cuts.boxes_touching(space);
      // A way that turns back must keep clear of the cuts that it came by.
      if (step.field.has_area() && steps_[*step.before].floor == to)
        taken.push_back(step.field.grown(tech_.field_gap(cut)));
      const Length thickest = min(room_of(step).widest - 2 * own.side, room.widest - 2 * far.side);
      std::optional<Step> best;
      for (Box clear : rooms_between(space, taken, cut.size)) {
        const Axis across = other(clear.long_axis());
        clear[across] = part_near(clear[across], thickest, step.foot[across].centre(), tech_);
        if (clear.thickness() < cut.size) continue;
        const Box field = field_near(step.foot, clear, cut, wanted, tech_);
        Step next = next_step(index, to, i, far.around(field, room.box.long_axis()));
        next.field = field;
        next.ohms += cut.ohms / static_cast<double>(CutArray(cut, field, tech_.grid).count());
        if (!best || next.cost() < best->cost()) best = next;
      }
      if (best) offer(*best);
    });
  }

  /// One bar from the step's foot to `to`, or two at a right angle if one would be too wide.
  void add_bars(const Step& step, const Box& to, Riser& way) const {
    if (step.floor + 1 == floors_.size()) return;
    const Room& room = room_of(step);
    const LayerId layer = floors_[step.floor].layer;
    const Box from = step.before ? step.foot : spot_in(step.foot, to, room.widest);
    std::vector<Box> bars{from.hull(to)};
    if (bars[0].thickness() > max(room.widest, from.thickness(), to.thickness())) {
      const Axis along = bars[0].long_axis();
      const Box corner = Box::along(along, to[along], from[other(along)]);
      bars = {from.hull(corner), corner.hull(to)};
    }
    for (Box bar : bars) {
      const Axis along = bar.long_axis();
      const auto grow = [&](Axis axis, Length size) {
        if (bar[axis].size() < size)
          bar[axis] = bar[axis].hull(part_near(room.box[axis], size, bar[axis].centre(), tech_));
      };
      grow(other(along), from.touches(to) ? tech_[layer].width : min(room.widest, bar[along].size()));
      grow(along, max(tech_[layer].width, tech_.least_length(layer, bar.thickness())));
      way.pads.push_back({layer, bar, goal_.net});
    }
  }

  Bypass traced(size_t index, Box to) const {
    Bypass bypass{.gain = best_gain_};
    for (const Step* step = &steps_[index];; step = &steps_[*step->before]) {
      add_bars(*step, to, bypass.way);
      bypass.start = to = step->foot;
      if (!step->before) return bypass;
      const Step& before = steps_[*step->before];
      if (before.floor == step->floor) continue;
      const CutId id = tech_.cut_above(floors_[std::min(before.floor, step->floor)].layer);
      bypass.way.vias.push_back({id, step->field, goal_.net});
      to = tech_.cut(id)
               .enclosure_by(floors_[before.floor].layer)
               .around(step->field, room_of(before).box.long_axis());
    }
  }

  using Entry = std::pair<double, size_t>;

  const FreeRoom& free_;
  const Technology& tech_;
  const BypassGoal& goal_;
  std::vector<Floor> floors_;  ///< From m2 upwards.
  std::vector<Step> steps_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting_;
  double best_gain_ = least_gain_share * goal_.ohms;
  std::optional<std::pair<size_t, Box>> best_;  ///< The last step, and where it ends.
};

}  // namespace

std::optional<Bypass> find_bypass(const FreeRoom& room, const Technology& tech, const BypassGoal& goal) {
  if (goal.metal.empty()) return std::nullopt;
  return BypassSearch(room, tech, goal).run();
}

}  // namespace cairo
