// A tree between the shortest and the one of shortest paths (Alpert et al. 1995): each branch joins where its
// own length, and a share of the way from there to the pin, are least.
#include "interpreter/power/trunk_tree.hpp"

#include <queue>
#include <set>
#include <utility>

namespace cairo {
namespace {

using Square = Raster::Square;

constexpr double unreached = std::numeric_limits<double>::infinity();

// Costs are in squares of a wide trunk on the top metal.
constexpr double share_of_way_to_pin = 0.4;
constexpr double bend_cost = 3;
constexpr double via_cost = 8;
constexpr double lower_metal_cost = 3;
constexpr double delicate_cost = 4;
constexpr double riser_cost = 4;  ///< For each square between a strap and its trunk.

/// The trunks may take this much of the resistance that is aimed for, and a short branch this much.
constexpr double trunk_share = 0.35;
constexpr double branch_share = 0.05;

class TrunkRouter {
 public:
  TrunkRouter(Raster& raster, const Technology& tech, const MeshGoal& goal, bool takes_low_half)
      : raster_(raster),
        tech_(tech),
        goal_(goal),
        takes_low_half_(takes_low_half),
        runs_{goal.net, goal.amps},
        way_to_pin_(raster.size(), unreached),
        is_walled_in_(raster.size()),
        visits_(2 * raster.size()) {}

  /// Returns whether it found a place to start.
  bool plant_root() {
    if (goal_.straps.empty()) return false;
    const bool is_planted = goal_.side ? plant_pin(*goal_.side) || plant_pin(opposite(*goal_.side))
                                       : plant_near(goal_.straps.front().patch.box);
    if (!is_planted) return false;
    trunk_width_ = trunk_width_from(root_);
    runs_.runs[0].wanted_width = trunk_width_;
    return true;
  }

  Length distance_to(const FedStrap& strap) const {
    return raster_.folded(strap.patch.box).manhattan_distance(raster_.box(root_));
  }

  /// Returns false if other trunks may have walled the strap in.
  bool reach(const FedStrap& strap) {
    std::vector<Square> path = search(squares_near(aim_for(strap)));
    // Past the strap, so that a whole array of vias fits over it.
    for (int step = 0; step < 2 && path.size() > 1 && strap.is_heavy(tech_); ++step) {
      const Square& before = path[path.size() - 2];
      const Square next{2 * path.back().column - before.column, 2 * path.back().row - before.row};
      if (raster_.is_open(next, goal_.net) && !raster_.is_owned(next, goal_.net) &&
          !raster_.would_pinch(next, goal_.net))
        path.push_back(next);
    }
    add_branch(path, strap.is_heavy(tech_));
    return !path.empty();
  }

  /// A pin beside the axis feeds the far half through this. Returns whether the halves are joined.
  bool cross_axis() {
    if (!raster_.axis() || raster_.is_on_axis(root_)) return true;
    Starts starts;
    for (Square square{raster_.count(Axis::x) - 1, 0}; raster_.holds(square); ++square.row) {
      if (raster_.is_open(square, goal_.net)) starts.emplace_back(0, square);
    }
    const std::vector<Square> path = search(starts);
    add_branch(path, true);
    return !path.empty();
  }

  /// Whether no strap on the same side of the pin is further from it.
  bool is_furthest_on_its_side(const FedStrap& strap) const {
    const Axis along = goal_.side ? other(axis_of(*goal_.side)) : Axis::x;
    const auto is_before_pin = [&](const FedStrap& some) {
      return raster_.folded(some.patch.box)[along].centre() <= raster_.box(root_)[along].centre();
    };
    return std::ranges::none_of(goal_.straps, [&](const FedStrap& rival) {
      return is_before_pin(rival) == is_before_pin(strap) && distance_to(rival) > distance_to(strap);
    });
  }

  const std::vector<FedStrap>& straps() const { return goal_.straps; }
  TrunkRuns runs() && { return std::move(runs_); }

 private:
  using Starts = std::vector<std::pair<double, Square>>;
  struct Visit {
    double cost = unreached;
    size_t before = 0;
  };
  using Entry = std::pair<double, size_t>;
  /// A state is a square, and the axis along which the path came to it.
  size_t state_of(const Square& square, Axis axis) const {
    return 2 * raster_.index(square) + (axis == Axis::y ? 1 : 0);
  }

  bool is_of_a_power_device(const FedStrap& strap) const {
    constexpr double least_share = 0.05;
    return strap.is_heavy(tech_) || (goal_.feeds_a_power_device && strap.amps > least_share * goal_.amps);
  }

  /// A power transistor's two trunks cross its straps side by side, and not at their ends.
  Box aim_for(const FedStrap& strap) const {
    Box aim = raster_.folded(strap.patch.box);
    if (!is_of_a_power_device(strap) || raster_.axis()) return aim;
    Interval& along = aim[aim.long_axis()];
    along = Interval::around(along.low + (takes_low_half_ ? 1 : 3) * along.size() / 4, 2 * tech_.grid);
    return aim;
  }

  /// Where along a side the pin would best be: in line with the heavy straps, or else in the middle.
  int pin_place(Axis along) const {
    if (raster_.axis() && along == Axis::x) return raster_.count(along) - 1;
    Box load = Box::none();
    for (const FedStrap& strap : goal_.straps) {
      if (is_of_a_power_device(strap)) load = load.hull(aim_for(strap));
    }
    const std::vector<Square> squares =
        load.has_area() ? raster_.squares_over(Box::at(load.centre()).grown(1)) : std::vector<Square>();
    return squares.empty() ? raster_.count(along) / 2 : squares[0][along];
  }

  /// Squares along a side, the best first. The far side of an axis is the image of the near one.
  std::vector<Square> pin_squares(Side side) const {
    const Axis inwards = axis_of(side);
    const int middle = pin_place(other(inwards));
    std::vector<Square> squares;
    for (int step = 0; step < raster_.count(other(inwards)); ++step) {
      for (const int at : {middle - step, middle + step}) {
        Square& square = squares.emplace_back();
        square[inwards] = is_high(side) ? raster_.count(inwards) - 1 : 0;
        square[other(inwards)] = at;
      }
    }
    return squares;
  }

  /// A stub from the edge for the tree to start on, if possible with room to widen.
  bool plant_pin(Side wanted_side) {
    constexpr int stub = 2;
    const Side side = raster_.axis() && wanted_side == Side::east ? Side::west : wanted_side;
    const Axis inwards = axis_of(side);
    for (const int elbow_room : {6, 2, 0}) {
      for (const Square& square : pin_squares(side)) {
        const auto is_tight = [&](Side beside) {
          return !(beside == Side::east && raster_.is_on_axis(square)) &&
                 raster_.room_towards(square, beside, goal_.net, elbow_room) < elbow_room;
        };
        if (!raster_.is_open(square, goal_.net) ||
            raster_.room_towards(square, opposite(side), goal_.net, stub) < stub ||
            is_tight(low_side(other(inwards))) || is_tight(high_side(other(inwards))))
          continue;
        std::vector<Square> path;
        for (int i = 0; i <= stub; ++i) path.push_back(square.moved(inwards, is_high(side) ? -i : i));
        runs_.pin_side = wanted_side;
        plant(path, std::min(1 + elbow_room, trunk_width_from(square)));
        return true;
      }
    }
    return false;
  }

  bool plant_near(const Box& fixed_pin) {
    for (const auto& [cost, square] : squares_near(raster_.folded(fixed_pin))) {
      for (const Side side : all_sides) {
        if (raster_.room_towards(square, side, goal_.net, 1) == 0) continue;
        plant({square, square.moved(axis_of(side), is_high(side) ? 1 : -1)}, 2);
        return true;
      }
    }
    return false;
  }

  void plant(const std::vector<Square>& path, int width) {
    root_ = path.front();
    runs_.add(raster_, path, std::max(width, width_for_current()));
    note_ways(0, 0);
  }

  /// The open squares that a riser could reach from a strap, the nearest first.
  Starts squares_near(const Box& strap) const {
    Starts near;
    for (const Square& square : raster_.squares_over(strap.grown(riser_reach - raster_.pitch()))) {
      if (!raster_.is_open(square, goal_.net)) continue;
      const double squares = raster_.box(square).manhattan_distance(strap).um() / raster_.pitch().um();
      near.emplace_back(riser_cost * squares + (raster_.is_delicate(square) ? delicate_cost : 0), square);
    }
    std::ranges::stable_sort(near, {}, &std::pair<double, Square>::first);
    return near;
  }

  int squares_for(double width_um) const {
    return std::clamp(static_cast<int>(std::ceil(width_um / raster_.pitch().um())), 2,
                      std::max(2, static_cast<int>(steps_in(widest_trunk, raster_.pitch()))));
  }

  int width_for(double length_squares, double share) const {
    return squares_for(tech_[raster_.layer(true)].sheet_ohms * length_squares * raster_.pitch().um() /
                       (share * goal_.ohms));
  }

  int width_for_current() const {
    constexpr double margin = 1.5;
    const double limit = tech_[raster_.layer(true)].milliamps_per_um;
    return squares_for(limit > 0 ? margin * goal_.amps * 1e3 / limit : 0);
  }

  int trunk_width_from(const Square& root) const {
    Length furthest;
    for (const FedStrap& strap : goal_.straps)
      furthest = max(furthest, raster_.folded(strap.patch.box).manhattan_distance(raster_.box(root)));
    // The way round the devices is seldom straight.
    return std::max(width_for_current(), width_for(1.3 * furthest.um() / raster_.pitch().um(), trunk_share));
  }

  /// A corridor too narrow for a full trunk costs what its resistance does.
  double step_cost(const Square& square, Axis along) const {
    const int wanted = trunk_width_;
    const Axis across = other(along);
    int room = 1 + raster_.room_towards(square, low_side(across), goal_.net, wanted);
    room += raster_.room_towards(square, high_side(across), goal_.net, wanted - std::min(room, wanted));
    if (across == Axis::x && raster_.is_on_axis(square)) room = 2 * room - 1;
    const double narrowness = static_cast<double>(wanted) / std::min(room, wanted);
    return (square.is_upper ? 1 : lower_metal_cost) * (1 + narrowness) / 2 +
           (raster_.is_delicate(square) ? delicate_cost : 0);
  }

  /// Searches from any of the starts to the tree. Returns the path from the tree outwards.
  std::vector<Square> search(const Starts& starts) {
    for (std::vector<Square> shunned;;) {
      std::vector<Square> path = cheapest_path(starts, shunned);
      const std::optional<Square> pinch = pinch_within(path);
      if (!pinch) return path;
      shunned.push_back(*pinch);
    }
  }

  /// A path that dives under a corner may come up where it meets itself at that corner alone.
  std::optional<Square> pinch_within(const std::vector<Square>& path) const {
    std::set<size_t> taken;
    for (const Square& square : path) taken.insert(raster_.index(square));
    const auto is_on_path = [&](const Square& square) {
      return raster_.holds(square) && taken.contains(raster_.index(square));
    };
    const auto is_metal = [&](const Square& square) {
      return is_on_path(square) || raster_.is_owned(square, goal_.net);
    };
    for (const Square& square : path) {
      for (const Square& by : {Square{-1, -1}, Square{-1, 1}, Square{1, -1}, Square{1, 1}}) {
        const Square beside = square.moved(Axis::x, by.column);
        if (!raster_.is_owned(square, goal_.net) && is_on_path(beside.moved(Axis::y, by.row)) &&
            !is_metal(beside) && !is_metal(square.moved(Axis::y, by.row)))
          return square;
      }
    }
    return std::nullopt;
  }

  std::vector<Square> cheapest_path(const Starts& starts, const std::vector<Square>& shunned) {
    for (const size_t state : std::exchange(visited_, {})) visits_[state] = {};
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
    const auto offer = [&](const Square& square, Axis axis, double cost, std::optional<size_t> before) {
      const size_t state = state_of(square, axis);
      if (visits_[state].cost <= cost || std::ranges::count(shunned, square) > 0) return;
      visited_.push_back(state);
      visits_[state] = {cost, before.value_or(state)};
      waiting.emplace(cost, state);
    };
    for (const auto& [cost, square] : starts) {
      if (!raster_.is_owned(square, goal_.net) &&
          (raster_.would_pinch(square, goal_.net) || is_walled_in_[raster_.index(square)]))
        continue;
      for (const Axis axis : {Axis::x, Axis::y}) offer(square, axis, cost, std::nullopt);
    }
    std::optional<Entry> best;
    double horizon = unreached;
    while (!waiting.empty() && waiting.top().first <= horizon) {
      const auto [cost, state] = waiting.top();
      waiting.pop();
      const Square square = raster_.square(state / 2);
      const Axis axis = state % 2 == 1 ? Axis::y : Axis::x;
      const Visit visit = visits_[state];
      if (cost > visit.cost) continue;
      if (const double way = way_to_pin_[raster_.index(square)]; way != unreached) {
        // Looking much further than the nearest junction would flood the cell for every twig.
        horizon = std::min(horizon, 2 * cost + 2 * via_cost);
        const Entry junction{cost + share_of_way_to_pin * way, state};
        best = std::min(best.value_or(junction), junction);
        continue;
      }
      const auto may_enter = [&](const Square& next) {
        return raster_.is_open(next, goal_.net) &&
               (raster_.is_owned(next, goal_.net) || !raster_.would_pinch(next, goal_.net));
      };
      for (const Side side : all_sides) {
        const Square next = square.moved(axis_of(side), is_high(side) ? 1 : -1);
        if (!raster_.holds(next) || visits_[state_of(next, axis_of(side))].cost <= visit.cost + 1 ||
            !may_enter(next))
          continue;
        offer(next, axis_of(side),
              visit.cost + step_cost(next, axis_of(side)) + (axis_of(side) == axis ? 0 : bend_cost), state);
      }
      // A square alone would be below the least area.
      const bool has_moved =
          visit.before != state && raster_.square(visit.before / 2).is_upper == square.is_upper;
      if (has_moved && may_enter(square.turned_over()))
        offer(square.turned_over(), axis, visit.cost + via_cost, state);
    }
    if (best) return traced(best->second);
    for (const size_t state : visited_) is_walled_in_[state / 2] = true;
    return {};
  }

  std::vector<Square> traced(size_t state) const {
    std::vector<Square> path{raster_.square(state / 2)};
    for (; visits_[state].before != state; state = visits_[state].before)
      path.push_back(raster_.square(visits_[state].before / 2));
    return path;
  }

  void add_branch(const std::vector<Square>& path, bool is_a_trunk = false) {
    if (path.size() < 2) return;
    const size_t first = runs_.runs.size();
    const double start = way_to_pin_[raster_.index(path.front())];
    runs_.add(raster_, path,
              is_a_trunk ? trunk_width_
                         : std::min(trunk_width_, width_for(static_cast<double>(path.size()), branch_share)));
    note_ways(first, start);
  }

  /// For the runs from `first` on. A narrow stretch counts as a longer one.
  void note_ways(size_t first, double way) {
    for (size_t i = first; i < runs_.runs.size(); ++i) {
      const TrunkRuns::Run& run = runs_.runs[i];
      for (size_t step = 0; step < run.spans.size(); ++step) {
        way += std::max(1.0, 0.5 * trunk_width_ / run.spans[step].size());
        for (int across = run.spans[step].low; across <= run.spans[step].high; ++across) {
          double& known = way_to_pin_[raster_.index(run.square(step, across))];
          known = std::min(known, way + std::abs(across - run.start[other(run.axis)]));
        }
      }
    }
  }

  Raster& raster_;
  const Technology& tech_;
  const MeshGoal& goal_;
  bool takes_low_half_;
  TrunkRuns runs_;
  Square root_;
  int trunk_width_ = 0;
  std::vector<double> way_to_pin_;  ///< By square, for those that a branch may join.
  std::vector<bool> is_walled_in_;  ///< By square. Searching there again would flood the same pocket.
  std::vector<Visit> visits_;       ///< By state.
  std::vector<size_t> visited_;
};

}  // namespace

Straps route_trunks(Raster& raster, const Technology& tech, const std::vector<MeshGoal>& goals,
                    TrunkOrder order, const Straps& urgent, std::vector<TrunkRuns>& trunks) {
  std::vector<TrunkRouter> routers;
  routers.reserve(goals.size());
  struct Target {
    std::tuple<bool, bool, ptrdiff_t, Length> priority;
    TrunkRouter* router;
    const FedStrap* strap;
  };
  std::vector<Target> targets;
  for (const MeshGoal& goal : goals) {
    if (!routers.emplace_back(raster, tech, goal, routers.size() % 2 == 1).plant_root()) routers.pop_back();
  }
  std::vector<TrunkRouter*> started;
  for (TrunkRouter& router : routers) {
    if (!router.cross_axis()) continue;
    started.push_back(&router);
    const ptrdiff_t turn = order == TrunkOrder::last_net_first
                               ? std::ssize(started)
                               : std::ssize(routers) + 1 - std::ssize(started);
    for (const FedStrap& strap : router.straps()) {
      const bool leads = order != TrunkOrder::longest_first && router.is_furthest_on_its_side(strap);
      targets.push_back(
          {{strap.is_heavy(tech), urgent.contains(&strap), leads ? turn : 0, router.distance_to(strap)},
           &router,
           &strap});
    }
  }
  // The largest currents and the longest ways come first, whatever their net, so that no net's twigs wall in
  // another's trunk.
  std::ranges::stable_sort(targets, std::greater(), &Target::priority);
  Straps missed;
  for (const Target& target : targets) {
    if (!target.router->reach(*target.strap)) missed.insert(target.strap);
  }
  for (TrunkRouter* router : started) trunks.push_back(std::move(*router).runs());
  return missed;
}

}  // namespace cairo
