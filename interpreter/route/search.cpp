// A* (Hart, Nilsson and Raphael 1968) from a whole tree to a whole terminal. On a large grid the estimate is
// weighted (Pohl 1970), so the path is no longer the cheapest. A visit remembers how it came onto its layer,
// which forbids two vias too close together without a larger graph.
#include "interpreter/route/search.hpp"

#include <limits>
#include <utility>

#include "core/technology/wire_sizes.hpp"

namespace cairo {
namespace {

constexpr float impossible = std::numeric_limits<float>::infinity();
/// A wire outside the devices widens the whole cell, so each nanometre out costs this many of wire.
constexpr float outside_cost = 6;
/// m2 is preferred to m4, which leaves the upper layer to the parent.
constexpr float cost_per_level = 0.05F;

/// A via costs as much as this many routing pitches of wire: it blocks a track on two layers.
constexpr float via_cost_in_pitches = 2;
/// A jog costs a little more than a via, so that it serves only where no via can.
constexpr float jog_cost_in_vias = 1.2F;
/// Off the axis, a net that is its own image is drawn twice. This is the extra cost, as a share of the
/// length.
constexpr float off_axis_cost = 0.5F;

/// On a grid with more sites than this, an exact search would flood it for every branch. The distance to go
/// is overrated there instead, at the price of a few per cent of wire.
constexpr size_t most_sites_for_exact_search = 50'000;
constexpr float heuristic_weight_on_a_large_grid = 2;

float cost_of(Length length) { return static_cast<float>(length.nm()); }

}  // namespace

Search::Search(const RoutingProblem& problem, const Grid& grid)
    : problem_(problem),
      grid_(grid),
      via_cost_(via_cost_in_pitches * cost_of(routing_pitch(grid.tech()))),
      heuristic_weight_(grid.size() > most_sites_for_exact_search ? heuristic_weight_on_a_large_grid : 1),
      visits_(std::make_unique_for_overwrite<Visit[]>(grid.size())),
      last_query_(grid.size()) {}

Search::Visit& Search::visit(size_t site) {
  Visit& state = visits_[site];
  if (std::exchange(last_query_[site], count_) != count_)
    state = {.cost = impossible, .from = -1, .entry = -1};
  return state;
}

void Search::begin(const Query& query) {
  ++count_;
  query_ = query;
  wire_class_ = query.wire_class;
  open_.clear();
  goals_.clear();
  const Tracks& tracks = grid_.tracks();
  last_column_ = tracks.count(Axis::x) - 1;
  axis_column_ = -1;
  if (query.image != no_net) {
    Length half;
    for (int level = 0; level < grid_.levels(); ++level) {
      const auto at = static_cast<size_t>(level);
      half = max(half, (level % 2 == 0 ? wire_class_->pad_half[at] : wire_class_->widths[at] / 2) +
                           grid_.tech()[grid_.layer(level)].clearance(wire_class_->widths[at]) / 2);
    }
    last_column_ = tracks.inside(Axis::x, {0, *problem_.axis - half}).end - 1;
    if (query.image == query.net) axis_column_ = tracks.count(Axis::x) / 2;
  }
}

void Search::set_pin_goals() {
  const PinGoal& pin = *query_.pin;
  const Tracks& tracks = grid_.tracks();
  for (const Side side : all_sides) {
    if (side != pin.side.value_or(side) || (side == Side::east && query_.image != no_net)) continue;
    const Axis along = axis_of(side);
    const Interval lanes = pin.at ? Interval{*pin.at, *pin.at} : tracks.boundary()[other(along)].grown(-1);
    const Length edge = tracks.boundary().edge(side);
    goals_.push_back(Box::along(along, {edge, edge}, lanes));
    const Tracks::Range range = tracks.inside(other(along), lanes);
    for (int level = along == Axis::x ? 0 : 1; level < grid_.levels(); level += 2) {
      for (int lane = range.first;
           lane < range.end && (pin.layer == no_layer || pin.layer == grid_.layer(level)); ++lane) {
        Site site{level, lane, lane};
        site.index(along) = is_high(side) ? tracks.count(along) - 1 : 0;
        visit(grid_.id(site)).is_goal = true;
      }
    }
  }
}

bool Search::find(const Query& query, NetRoute& route) {
  begin(query);
  if (query.terminal != nullptr) {
    for (const Patch& patch : *query.terminal) {
      goals_.push_back(patch.box);
      grid_.each_site_in(patch, *wire_class_, [&](const Site& site) {
        Visit& state = visit(grid_.id(site));
        state.is_goal = true;
        state.landing = &patch;
      });
    }
    // The estimate looks at every goal, so many count as their bounding box.
    constexpr size_t most_goal_boxes = 4;
    if (goals_.size() > most_goal_boxes) goals_ = {hull_of(*query.terminal)};
  } else if (query.pin != nullptr) {
    set_pin_goals();
  } else {
    goals_.push_back({{*problem_.axis, *problem_.axis}, grid_.tracks().boundary().y});
    for (int level = 0; level < grid_.levels(); ++level) {
      for (int row = 1; row + 1 < grid_.tracks().count(Axis::y); ++row)
        visit(grid_.id({level, axis_column_, row})).is_goal = true;
    }
  }
  for (const Patch& patch : *query.tree) {
    grid_.each_site_in(patch, *wire_class_, [&](const Site& site) {
      if (!is_open(site)) return;
      visit(grid_.id(site)).landing = &patch;
      reach(site, 0, -1, -1);
    });
  }

  while (!open_.empty()) {
    std::ranges::pop_heap(open_, std::greater());
    const size_t id = open_.back().site;
    open_.pop_back();
    Visit& state = visits_[id];
    if (state.is_done) continue;
    state.is_done = true;
    if (state.is_goal) {
      trace(id, route);
      return true;
    }
    expand(id);
  }
  return false;
}

float Search::remaining(const Site& site) const {
  const Box here = Box::at(grid_.point(site));
  float least = impossible;
  for (const Box& goal : goals_) {
    // A wire that is off the goal sideways has at least one via to go.
    const Point apart = here.separation(goal);
    least = std::min(least, cost_of(apart.x + apart.y) + (apart[other(site.axis())] > 0 ? via_cost_ : 0));
  }
  return least;
}

void Search::reach(const Site& site, float cost, int32_t from, int32_t entry, bool has_jogged) {
  const size_t id = grid_.id(site);
  Visit& state = visit(id);
  if (cost >= state.cost || state.is_done) return;
  state.cost = cost;
  state.from = from;
  state.entry = entry;
  state.has_jogged = has_jogged;
  open_.push_back({cost + heuristic_weight_ * remaining(site), static_cast<uint32_t>(id)});
  std::ranges::push_heap(open_, std::greater());
}

bool Search::is_on_boundary(const Site& site) const {
  const Tracks& tracks = grid_.tracks();
  return site.column == 0 || site.row == 0 || site.column + 1 == tracks.count(Axis::x) ||
         site.row + 1 == tracks.count(Axis::y);
}

bool Search::is_open(const Site& site) {
  if (site.column > last_column_ &&
      (site.column > axis_column_ || (site.column < axis_column_ && site.axis() == Axis::y)))
    return false;
  return !is_on_boundary(site) || (query_.pin != nullptr && visit(grid_.id(site)).is_goal);
}

float Search::occupancy_cost(const std::vector<WireClass::Occupancy>& occupancies, const Site& site,
                             int reflected_column) const {
  const auto cost_for = [&](const WireClass::Occupancy& occupancy, NetId net) {
    if (occupancy.owner != WireClass::free && occupancy.owner != net) return impossible;
    return occupancy.users > 0 ? query_.congestion_cost : 0;
  };
  const float own = cost_for(occupancies[grid_.id(site)], query_.net);
  if (query_.image == no_net) return own;
  return std::max(own,
                  cost_for(occupancies[grid_.id({site.level, reflected_column, site.row})], query_.image));
}

float Search::step_cost(const Site& lower) const {
  const Axis along = lower.axis();
  const Tracks& tracks = grid_.tracks();
  const float length =
      cost_of(tracks.at(along, lower.index(along) + 1) - tracks.at(along, lower.index(along)));
  const size_t id = grid_.id(lower);
  const int reflected_column = tracks.count(Axis::x) - 1 - lower.column - (along == Axis::x ? 1 : 0);
  float history = grid_.history(id);
  if (query_.image != no_net)
    history = std::max(history, grid_.history(grid_.id({lower.level, reflected_column, lower.row})));
  const float doubling = axis_column_ >= 0 && lower.column != axis_column_ ? off_axis_cost : 0;
  return length * (1 + doubling + cost_per_level * static_cast<float>(lower.level) +
                   grid_.coupling_penalty(id, problem_.net(query_.net), query_.image != no_net)) +
         history + occupancy_cost(wire_class_->steps, lower, reflected_column);
}

/// A short step across the layer's direction, to a track too close to reach by way of another layer.
/// It is free if the pads at both its ends are, since nothing fits between them.
float Search::jog_cost(const Site& from, const Site& to) const {
  const Axis across = other(from.axis());
  const Length distance = abs(grid_.point(to)[across] - grid_.point(from)[across]);
  const Length width = wire_class_->widths[static_cast<size_t>(from.level)];
  if (distance > width + 2 * grid_.tech()[grid_.layer(from.level)].clearance(width)) return impossible;
  const int last = grid_.tracks().count(Axis::x) - 1;
  const Point outside = Box::at(grid_.point(to)).separation(problem_.content);
  return cost_of(distance) + jog_cost_in_vias * via_cost_ + outside_cost * cost_of(outside.x + outside.y) +
         grid_.history(grid_.id(to)) + occupancy_cost(wire_class_->pads, from, last - from.column) +
         occupancy_cost(wire_class_->pads, to, last - to.column);
}

Box Search::full_field(const Site& lower) const {
  const Point& size = wire_class_->field[static_cast<size_t>(lower.level)];
  return Box::at(grid_.point(lower)).grown(size.x / 2, size.y / 2);
}

std::optional<Box> Search::landed_field(const Site& site, int lower_level, const Box& field) {
  const Patch* patch = visit(grid_.id(site)).landing;
  if (patch == nullptr) return std::nullopt;
  const Cut& cut = grid_.tech().cut(grid_.cut(lower_level));
  const Enclosure& enclosure = cut.enclosure_by(patch->layer);
  const Axis along = patch->box.long_axis();
  const Box inside = field.common(Enclosure{-enclosure.side, -enclosure.end}.around(patch->box, along));
  // Only the patch's own width may cost cuts, not an overhang at its end.
  return inside.thickness() >= cut.size && inside[along] == field[along] ? std::optional(inside)
                                                                         : std::nullopt;
}

float Search::via_cost(const Site& lower) {
  const int reflected_column = grid_.tracks().count(Axis::x) - 1 - lower.column;
  if (wire_class_->near_cuts[grid_.id(lower)] > 0) return impossible;
  if (query_.image != no_net &&
      wire_class_->near_cuts[grid_.id({lower.level, reflected_column, lower.row})] > 0)
    return impossible;
  Box field = full_field(lower);
  const Point outside = field.separation(problem_.content.grown(-max(field.width(), field.height())));
  float cost = via_cost_ + outside_cost * cost_of(outside.x + outside.y);
  for (const Site& site : {lower, Site{lower.level + 1, lower.column, lower.row}}) {
    if (const std::optional<Box> landed = landed_field(site, lower.level, field)) {
      field = *landed;
    } else {
      cost += occupancy_cost(wire_class_->pads, site, reflected_column) + grid_.history(grid_.id(site));
    }
  }
  return cost;
}

/// Going between these two by way of another layer would put two cuts, or two wires, too close together.
bool Search::is_a_short_hop(const Site& from, const Site& to) const {
  const Axis across = other(from.axis());
  return abs(grid_.point(to)[across] - grid_.point(from)[across]) <
         wire_class_->least_hop[static_cast<size_t>(from.level)];
}

bool Search::may_turn_back(const Visit& state, const Site& to) const {
  if (state.entry < 0) return true;
  const Site entry = grid_.site(static_cast<size_t>(state.entry));
  return entry.level != to.level || !is_a_short_hop(entry, to);
}

void Search::expand(size_t id) {
  const Visit state = visits_[id];
  const Site here = grid_.site(id);
  const auto from = static_cast<int32_t>(id);
  for (const int step : {-1, 1}) {
    Site next = here;
    next.index(here.axis()) += step;
    if (is_open(next) && !visit(grid_.id(next)).is_done)
      reach(next, state.cost + step_cost(step < 0 ? next : here), from, state.entry, state.has_jogged);

    for (next = here; !state.has_jogged;) {
      next.index(other(here.axis())) += step;
      if (is_on_boundary(next) || !is_open(next) || !is_a_short_hop(here, next)) break;
      if (visit(grid_.id(next)).cost > state.cost + via_cost_)
        reach(next, state.cost + jog_cost(here, next), from, state.entry, true);
    }

    next = {here.level + step, here.column, here.row};
    if (next.level < 0 || next.level >= grid_.levels() || !is_open(next) ||
        visit(grid_.id(next)).cost <= state.cost + via_cost_)
      continue;
    if (may_turn_back(state, next)) reach(next, state.cost + via_cost(step < 0 ? next : here), from, from);
  }
}

void Search::trace(size_t goal, NetRoute& route) {
  std::vector<Site> path;
  for (auto at = static_cast<int32_t>(goal); at >= 0; at = visits_[static_cast<size_t>(at)].from)
    path.push_back(grid_.site(static_cast<size_t>(at)));

  // The stretch of wire that each site needs: its own point, and its pad if a via is not on existing metal.
  std::vector<Interval> needs;
  needs.reserve(path.size());
  for (const Site& site : path) needs.push_back(Interval::around(grid_.point(site)[site.axis()], 0));
  for (size_t i = 0; i + 1 < path.size(); ++i) {
    if (path[i].level == path[i + 1].level) continue;
    const size_t lower = path[i].level < path[i + 1].level ? i : i + 1;
    const Cut& cut = grid_.tech().cut(grid_.cut(path[lower].level));
    const Box full = full_field(path[lower]);
    Box field = full;
    for (const size_t end : {lower, 2 * i + 1 - lower}) {
      if (const std::optional<Box> landed = landed_field(path[end], path[lower].level, field)) {
        field = *landed;
      } else {
        needs[end] =
            needs[end].hull(full[path[end].axis()].grown(cut.enclosure_by(grid_.layer(path[end].level)).end));
      }
    }
    route.vias.push_back({grid_.cut(path[lower].level), field, query_.net});
  }
  add_wires(path, needs, route);
}

void Search::add_wires(const std::vector<Site>& path, const std::vector<Interval>& needs,
                       NetRoute& route) const {
  const auto lane_of = [this](const Site& site) { return grid_.point(site)[other(site.axis())]; };
  for (size_t first = 0, end = 0; first < path.size(); first = end) {
    const Site& start = path[first];
    const Axis along = start.axis();
    const LayerId layer = grid_.layer(start.level);
    const Length width = wire_class_->widths[static_cast<size_t>(start.level)];
    Interval run = needs[first];
    for (end = first;
         end < path.size() && path[end].level == start.level && lane_of(path[end]) == lane_of(start); ++end)
      run = run.hull(needs[end]);

    const bool jogs_on = end < path.size() && path[end].level == start.level;
    if (jogs_on) {
      const Box jog =
          Box::at(grid_.point(path[end - 1])).hull(Box::at(grid_.point(path[end]))).grown(width / 2);
      route.wires.push_back(Wire::filling(layer, jog, other(along), query_.net));
    }
    if (run.size() == 0) continue;
    for (const auto& [has_jog, corner] :
         {std::pair{jogs_on, end - 1}, {first > 0 && path[first - 1].level == start.level, first}}) {
      if (has_jog) run = run.hull(Interval::around(grid_.point(path[corner])[along], width));
    }
    const auto changes_layer = [&](const Site& site) { return site.level != start.level; };
    const bool stands_alone =
        std::any_of(path.begin(), path.begin() + static_cast<ptrdiff_t>(first), changes_layer) &&
        std::any_of(path.begin() + static_cast<ptrdiff_t>(end), path.end(), changes_layer);
    if (stands_alone) run = run.at_least(grid_.tech().least_length(layer, width), grid_.tech().grid);
    route.wires.push_back(Wire::filling(
        layer, Box::along(along, run, Interval::around(lane_of(start), width)), along, query_.net));
  }
}

}  // namespace cairo
