// Pin access as a constraint problem: each pin has candidates that are clear of the cell's own metal, and a
// depth-first search with forward checking picks one for each. Long straps on regular tracks are tried first,
// since the router can cross them in more places.

#include "generators/logic/pin_access.hpp"

#include <algorithm>
#include <set>

#include "core/geometry/box_index.hpp"
#include "core/geometry/flaws.hpp"
#include "core/layout/via_stack.hpp"
#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

/// Metal and cuts alike.
std::vector<Patch> patches_of(const Technology& tech, const Cell& access) {
  std::vector<Patch> patches;
  for (const Shape& shape : access.shapes) patches.push_back({shape.layer, shape.box});
  for (const Via& via : access.vias) patches.push_back({tech.cut(via.cut).layer, via.field});
  return patches;
}

struct Candidate {
  Cell access;
  std::vector<Patch> patches;
  Length cost;
};

/// One round of the search. Later rounds settle for less.
struct Round {
  int strap_pitches = 0;       ///< A strap's length, in routing pitches.
  Length step;                 ///< Between the heights tried.
  int jog_tracks = 0;          ///< How far above or below its via a strap may lie.
  bool plans_escapes = false;  ///< Each strap must have a column of m3 free, from its middle to a rail.
};

class AccessPlanner {
 public:
  AccessPlanner(const Technology& tech, const LibraryCell& cell)
      : tech_(tech),
        cell_(cell),
        m1_(tech.metal(1)),
        m2_(tech.metal(2)),
        via_(tech.cut(tech.cut_above(m1_))),
        strap_width_(standard_width(tech, m2_)),
        index_(index_of(cell.cell.shapes)) {}

  Length track_pitch() const { return tech_.even(strap_width_ + tech_[m2_].clearance()); }

  std::vector<Candidate> candidates(const std::vector<Shape>& island, const Round& round) const {
    const Length step = round.step;
    std::vector<Candidate> found;
    for (const Shape& shape : island) {
      if (shape.layer != m2_ || shape.box.thickness() < tech_[m2_].width) continue;
      found.emplace_back().access.connectors.push_back({shape.net, {{m2_, shape.box}}});
      return found;
    }
    const Length middle = tech_.snap(cell_.outline.y.centre());
    for (Length y = middle - round_down(middle - cell_.outline.y.low, step); y < cell_.outline.y.high;
         y += step) {
      std::vector<Cell> stacks = stacks_on_track(island, y);
      // The leftmost and the rightmost are enough to get out of a neighbour's way.
      if (stacks.size() > 3) stacks = {stacks.front(), stacks[stacks.size() / 2], stacks.back()};
      for (const Cell& stack : stacks) {
        for (int jog = -round.jog_tracks; jog <= round.jog_tracks; ++jog)
          add_straps(stack, round.strap_pitches * routing_pitch(tech_), jog * track_pitch(), found);
      }
    }
    if (round.plans_escapes) found = with_escapes(found);
    std::ranges::stable_sort(found, {}, &Candidate::cost);
    return found;
  }

  /// Leaves one candidate in each list, if it can.
  bool solve(std::vector<std::vector<const Candidate*>>& open, std::vector<bool> is_settled,
             int& budget) const {
    size_t next = open.size();
    for (size_t i = 0; i < open.size(); ++i) {
      if (!is_settled[i] && (next == open.size() || open[i].size() < open[next].size())) next = i;
    }
    if (next == open.size()) return true;
    is_settled[next] = true;
    for (const Candidate* chosen : open[next]) {
      if (--budget < 0) return false;
      std::vector<std::vector<const Candidate*>> rest = open;
      for (size_t i = 0; i < rest.size(); ++i) {
        if (!is_settled[i])
          std::erase_if(rest[i], [&](const Candidate* other) { return conflict(*chosen, *other); });
      }
      rest[next] = {chosen};
      if (!solve(rest, is_settled, budget)) continue;
      open = std::move(rest);
      return true;
    }
    return false;
  }

 private:
  /// The columns are not drawn. They only show that the router will find a way out for every pin at once.
  std::vector<Candidate> with_escapes(const std::vector<Candidate>& plain) const {
    const LayerId m3 = tech_.metal(3);
    const Length width = standard_width(tech_, m3);
    std::vector<Candidate> both;
    for (const Candidate& candidate : plain) {
      const Box middle =
          Box::at(candidate.access.connectors[0].patches[0].box.centre()).grown(width / 2, width);
      for (const Side side : {Side::south, Side::north}) {
        Box column = middle;
        column.edge(side) = cell_.outline.edge(side);
        both.emplace_back(candidate).patches.push_back({m3, column});
      }
    }
    return both;
  }

  bool conflict(const Candidate& a, const Candidate& b) const {
    return std::ranges::any_of(a.patches, [&](const Patch& own) {
      return std::ranges::any_of(b.patches, [&](const Patch& other) {
        return own.layer == other.layer && own.box.closer_than(tech_[own.layer].clearance(), other.box);
      });
    });
  }

  /// Metal may overlap the pin's own if that leaves no notch, and must keep its distance from the rest.
  bool is_clear(const Patch& added, NetId pin) const {
    const Layer& layer = tech_[added.layer];
    if (!cell_.outline.x.grown(-layer.clearance() / 2).contains(added.box.x) ||
        !cell_.outline.y.grown(-layer.clearance() / 2).contains(added.box.y))
      return false;
    std::vector<const Shape*> near;
    std::vector<Box> fill;
    index_.touching(added.box.grown(layer.clearance()), [&](size_t i) {
      if (cell_.cell.shapes[i].layer == added.layer)
        fill.push_back(near.emplace_back(&cell_.cell.shapes[i])->box);
    });
    return std::ranges::all_of(near, [&](const Shape* shape) {
      // Only a long run beside wide metal needs more than the plain space, and a pad is short.
      if (!shape->box.closer_than(layer.space, added.box)) return true;
      if (shape->net != pin || layer.is_cut) return false;
      const Box gap = shape->box.gap_to(added.box);
      if (shape->box.touches(added.box))
        return shape->box.overlaps(added.box) || max(gap.width(), gap.height()) >= layer.width;
      return !leaves_a_notch(shape->box, added.box, fill);
    });
  }

  /// Cuts from the island up to m2 at the height `y`, from left to right.
  std::vector<Cell> stacks_on_track(const std::vector<Shape>& island, Length y) const {
    const bool has_metal = std::ranges::count(island, m1_, &Shape::layer) > 0;
    const LayerId from = has_metal ? m1_ : tech_.stack[static_cast<size_t>(tech_[m1_].level - 1)];
    std::vector<Box> boxes;
    for (const Shape& shape : island) {
      if (shape.layer == from) boxes.push_back(shape.box);
    }
    constexpr int places_along_a_box = 8;
    std::map<Length, Cell> by_x;
    for (const Box& box : maximal_boxes(boxes)) {
      // A cut to m1 must lie on the pin. A pad on m1 need only be joined to it.
      const Box centres = box.grown(
          -min(tech_.cut(tech_.cut_above(from)).size, has_metal ? box.thickness() : largest_length) / 2);
      const Interval xs{round_up(centres.x.low, tech_.grid), round_down(centres.x.high, tech_.grid)};
      const Interval ys{round_up(centres.y.low, tech_.grid), round_down(centres.y.high, tech_.grid)};
      if (xs.size() < 0 || ys.size() < 0 || abs(ys.nearest(y) - y) > (has_metal ? 1 : 3) * track_pitch())
        continue;
      for (int place = 0; place <= places_along_a_box; ++place) {
        const Length x = tech_.snap(xs.low + place * xs.size() / places_along_a_box);
        for (const Axis along : {Axis::x, Axis::y}) {
          std::optional<Cell> stack =
              by_x.contains(x) ? std::nullopt
                               : stack_at({from, box, island[0].net}, {x, ys.nearest(y)}, y, along);
          if (stack) by_x[x] = std::move(*stack);
        }
      }
    }
    std::vector<Cell> stacks;
    stacks.reserve(by_x.size());
    for (auto& entry : by_x) stacks.push_back(std::move(entry.second));
    return stacks;
  }

  /// m1 leads from the point `on_pin` to the track.
  std::optional<Cell> stack_at(const Shape& pin, const Point& on_pin, Length y, Axis along) const {
    Cell stack;
    const Box field = Box::at({on_pin.x, y}).grown(via_.size / 2);
    Box pad = via_.below.around(field, along);
    if (pin.layer != m1_) {
      const Cut& cut = tech_.cut(tech_.cut_above(pin.layer));
      stack.vias.push_back({tech_.cut_above(pin.layer), Box::at(on_pin).grown(cut.size / 2), pin.net});
      pad = made_legal(tech_, m1_, pad.hull(cut.above.around(stack.vias[0].field, along)), along);
    } else if (!pin.box.contains(pad)) {
      pad.y = pad.y.hull(Interval::around(on_pin.y, min(pin.box.height(), pad.height())));
      pad.y = {round_down(pad.y.low, tech_.grid), round_up(pad.y.high, tech_.grid)};
    }
    if (pin.layer != m1_ || !pin.box.contains(pad)) stack.add(Shape{m1_, pad, pin.net});
    stack.vias.push_back({tech_.cut_above(m1_), field, pin.net});
    const auto is_legal = [&](const Patch& patch) { return is_clear(patch, pin.net); };
    return std::ranges::all_of(patches_of(tech_, stack), is_legal) ? std::optional(std::move(stack))
                                                                   : std::nullopt;
  }

  void add_straps(const Cell& stack, Length length, Length jog, std::vector<Candidate>& found) const {
    const Via& via = stack.vias.back();
    const Length y = via.field.y.centre();
    const Patch link{m2_,
                     {Interval::around(via.field.x.centre(), strap_width_),
                      via.field.y.grown(via_.above.end).hull(Interval::around(y + jog, strap_width_))}};
    if (jog != 0 && !is_clear(link, via.net)) return;
    const Interval least = jog == 0 ? via.field.x.grown(via_.above.end) : link.box.x;
    const Interval room = cell_.outline.x.grown(-round_up(tech_[m2_].clearance() / 2, tech_.grid));
    length = max(min(length, room.size()), least.size(), tech_.least_length(m2_, strap_width_));
    std::set<Length> starts;
    for (const Length start : {least.low, least.high - length, tech_.snap(least.centre() - length / 2)})
      starts.insert(max(room.low, min(room.high - length, start)));
    for (const Length start : starts) {
      const Patch strap{m2_, {{start, start + length}, Interval::around(y + jog, strap_width_)}};
      if (!strap.box.x.contains(least) || !is_clear(strap, via.net)) continue;
      Candidate& candidate = found.emplace_back(Candidate{stack});
      candidate.cost = (stack.shapes.empty() ? 0 : stack.box.height()) +
                       abs(strap.box.x.centre() - least.centre()) / 4 + 2 * abs(jog);
      if (jog != 0) candidate.access.add(Shape{m2_, link.box, via.net});
      candidate.access.add(Shape{m2_, strap.box, via.net});
      candidate.access.connectors.push_back({via.net, {strap}});
      candidate.patches = patches_of(tech_, candidate.access);
    }
  }

  const Technology& tech_;
  const LibraryCell& cell_;
  LayerId m1_;
  LayerId m2_;
  const Cut& via_;
  Length strap_width_;
  BoxIndex index_;
};

}  // namespace

void plan_pin_access(const Technology& tech, const std::vector<std::vector<Shape>>& islands,
                     LibraryCell& cell) {
  constexpr int most_choices = 3000;
  const AccessPlanner planner(tech, cell);
  const Length pitch = planner.track_pitch();
  const Length fine = 2 * tech.grid;
  NetId hardest = no_net;
  const Length quarter = tech.snap(pitch / 4);
  for (const Round& round : {Round{3, pitch, 0, true},
                             {3, quarter, 0, true},
                             {2, quarter, 0, true},
                             {2, pitch, 1, true},
                             {2, quarter, 2, true},
                             {3, quarter},
                             {2, quarter},
                             {2, quarter, 1},
                             {2, fine},
                             {1, fine},
                             {1, fine, 2},
                             {0, tech.grid}}) {
    std::vector<std::vector<Candidate>> all;
    std::vector<std::vector<const Candidate*>> open;
    for (const std::vector<Shape>& island : islands) {
      all.push_back(planner.candidates(island, round));
      std::vector<const Candidate*>& own = open.emplace_back();
      for (const Candidate& candidate : all.back()) own.push_back(&candidate);
      if (own.empty() || hardest == no_net) hardest = island[0].net;
    }
    int budget = most_choices;
    if (!planner.solve(open, std::vector<bool>(open.size()), budget)) continue;
    for (const std::vector<const Candidate*>& chosen : open) cell.access.push_back(chosen[0]->access);
    return;
  }
  cell.blocked_pin = cell.cell.nets[hardest];
}

}  // namespace cairo
