#include "interpreter/route/grid.hpp"

#include "core/technology/wire_sizes.hpp"
#include "interpreter/route/lopsided_metal.hpp"

namespace cairo {
namespace {

/// The halo round a sensitive, noisy or shielded wire, in routing pitches. Coupling is small beyond it.
constexpr int halo_pitches = 2;
/// A wire over a balanced pair mostly lies on a gate of one half, so it counts this many times as much.
constexpr uint16_t balanced_pair_weight = 3;

void claim(WireClass::Occupancy& occupancy, NetId owner) {
  occupancy.owner =
      occupancy.owner == WireClass::free || occupancy.owner == owner ? owner : WireClass::blocked;
}

/// Such metal adds no obstacle, and must not close the terminal's own tracks.
bool lies_within_a_terminal(const Shape& shape, const NetGoal& net) {
  return std::ranges::any_of(net.terminals, [&](const Patches& terminal) {
    return std::ranges::any_of(terminal, [&](const Patch& patch) {
      return patch.layer == shape.layer && patch.box.contains(shape.box) &&
             patch.box.thickness() > shape.box.thickness();
    });
  });
}

template <class Count>
void change_by(Count& count, int change) {
  count = static_cast<Count>(static_cast<int>(count) + change);
}

}  // namespace

template <class Visit>
void Grid::each_step(int level, const Box& zone, Length width, Visit&& visit) const {
  const Axis along = Site{level}.axis();
  const Tracks::Range lanes = tracks_.strictly_inside(other(along), zone[other(along)].grown(width / 2));
  if (lanes.first >= lanes.end) return;
  const Tracks::Range stops = tracks_.strictly_inside(along, zone[along]);
  for (int lane = lanes.first; lane < lanes.end; ++lane) {
    for (int stop = std::max(0, stops.first - 1); stop < stops.end; ++stop) {
      visit(id(along == Axis::x ? Site{level, stop, lane} : Site{level, lane, stop}),
            tracks_.at(other(along), lane));
    }
  }
}

template <class Visit>
void Grid::each_pad(int level, const Box& zone, const WireClass& wire_class, Visit&& visit) const {
  const Axis along = Site{level}.axis();
  const auto at = static_cast<size_t>(level);
  const Tracks::Range lanes =
      tracks_.strictly_inside(other(along), zone[other(along)].grown(wire_class.widths[at] / 2));
  if (lanes.first >= lanes.end) return;
  const Tracks::Range stops = tracks_.strictly_inside(along, zone[along].grown(wire_class.pad_half[at]));
  for (int lane = lanes.first; lane < lanes.end; ++lane) {
    for (int stop = stops.first; stop < stops.end; ++stop) {
      visit(id(along == Axis::x ? Site{level, stop, lane} : Site{level, lane, stop}),
            tracks_.at(other(along), lane));
    }
  }
}

template <class Visit>
void Grid::each_occupancy(WireClass& wire_class, int level, const Box& zone, Visit&& visit) {
  each_step(level, zone, wire_class.widths[static_cast<size_t>(level)],
            [&](size_t at, Length lane) { visit(wire_class.steps[at], lane); });
  each_pad(level, zone, wire_class, [&](size_t at, Length lane) { visit(wire_class.pads[at], lane); });
}

Grid::Grid(const RoutingProblem& problem, const std::vector<NetGroup>& groups, const Technology& tech)
    : tech_(tech),
      tracks_(problem, groups, tech),
      levels_(tech.top_routing_metal - 1),
      columns_(tracks_.count(Axis::x)),
      rows_(tracks_.count(Axis::y)) {
  // With the search's own tables, these take about 2 GB.
  constexpr int64_t most_sites = 30'000'000;
  if (int64_t{levels_} * columns_ * rows_ > most_sites) {
    fail_with_hint(Code::limit_exceeded, {}, "one module has too many devices to route",
                   "split the circuit into subcircuits, and bind modules to them with 'on'");
  }
  for (int level = 0; level + 1 < levels_; ++level) cuts_.push_back(tech.cut_above(layer(level)));
  history_.resize(size());
  halos_.resize(size());
  for (const NetGroup& group : groups) {
    for (const NetGroup::Remainder& remainder : group.remainders) {
      for (const std::vector<Length>* widths :
           {&problem.net(remainder.net).widths, &problem.net(remainder.net).least_widths}) {
        if (std::ranges::count(wire_classes_, *widths, &WireClass::widths) == 0)
          wire_classes_.push_back(make_wire_class(*widths));
      }
    }
  }
  const std::vector<bool> is_lopsided = find_lopsided_metal(problem);
  for (size_t i = 0; i < problem.metal.size(); ++i) {
    const Shape& shape = problem.metal[i];
    const bool is_known = problem.nets.has(shape.net);
    if (is_lopsided[i] && !problem.has_fine_tracks) {
      mark_fixed({shape.layer, shape.box}, problem.nets.size());
    } else if (!is_known || !lies_within_a_terminal(shape, problem.net(shape.net))) {
      mark_fixed(shape, problem.nets.size());
    }
    if (is_known && !problem.net(shape.net).shielded)
      mark_halo({shape.layer, shape.box}, problem.net(shape.net), 1);
  }
  for (const Shape& shape : problem.paired_below) mark_halo({shape.layer, shape.box}, {.is_paired = true}, 1);
  for (const Via& via : problem.vias) mark_via(via, 1);
  for (const KeepOut& keep_out : problem.keep_outs) mark_keep_out(keep_out, problem);
}

WireClass Grid::make_wire_class(const std::vector<Length>& widths) const {
  WireClass wire_class{.widths = widths};
  for (int level = 0; level < levels_; ++level) {
    const Length width = widths[static_cast<size_t>(level)];
    wire_class.pad_half.push_back(max(width, tech_.least_length(layer(level), width)) / 2);
    wire_class.least_hop.push_back(width + tech_[layer(level)].clearance(width));
  }
  for (int lower = 0; lower + 1 < levels_; ++lower) {
    const Cut& via = tech_.cut(cut(lower));
    Point& field = wire_class.field.emplace_back();
    for (const int level : {lower, lower + 1})
      field[other(Site{level}.axis())] =
          widths[static_cast<size_t>(level)] - 2 * via.enclosure_by(layer(level)).side;
    for (const int level : {lower, lower + 1}) {
      Length& hop = wire_class.least_hop[static_cast<size_t>(level)];
      hop = max(hop, field[other(Site{level}.axis())] + via.space);
      Length& half = wire_class.pad_half[static_cast<size_t>(level)];
      half = max(half, field[Site{level}.axis()] / 2 + via.enclosure_by(layer(level)).end,
                 tech_.even(tech_[layer(level)].width) / 2);
    }
  }
  wire_class.steps.resize(size());
  wire_class.pads.resize(size());
  wire_class.near_cuts.resize(size());
  return wire_class;
}

void Grid::mark_fixed(const Shape& shape, size_t net_count) {
  const int level = level_of(shape.layer);
  const bool is_routed = shape.net != no_net && shape.net.index() < net_count;
  for (WireClass& wire_class : wire_classes_) {
    const Length width = wire_class.widths[static_cast<size_t>(level)];
    const Interval own_lanes = aligned_with(shape.box[other(Site{level}.axis())], width, tech_.grid);
    each_occupancy(wire_class, level,
                   shape.box.grown(tech_[shape.layer].clearance(max(width, shape.box.thickness()))),
                   [&](WireClass::Occupancy& occupancy, Length lane) {
                     claim(occupancy, is_routed && own_lanes.contains(lane) ? shape.net : WireClass::blocked);
                   });
  }
}

void Grid::mark_keep_out(const KeepOut& keep_out, const RoutingProblem& problem) {
  for (int level = 0; level < levels_; ++level) {
    if (!keep_out.is_strict()) {
      const uint16_t weight = keep_out.kind == KeepOut::Kind::no_vias ? balanced_pair_weight : 1;
      each_step(level, keep_out.box, 0,
                [&](size_t at, Length) { halos_[at].matched = std::max(halos_[at].matched, weight); });
      for (WireClass& wire_class : wire_classes_) {
        if (keep_out.kind == KeepOut::Kind::no_vias && level > 0)
          each_pad(level, keep_out.box, wire_class,
                   [&](size_t at, Length) { wire_class.pads[at].owner = WireClass::blocked; });
      }
      continue;
    }
    // A terminal inside may still leave along its own track.
    std::vector<std::pair<Length, NetId>> exits;
    for (const NetId net : problem.nets.ids()) {
      for (const Patches& terminal : problem.nets[net].terminals) {
        for (const Patch& patch : terminal) {
          if (patch.layer != layer(level) || !patch.box.overlaps(keep_out.box)) continue;
          exits.emplace_back(tech_.snap(patch.box[other(Site{level}.axis())].centre()), net);
        }
      }
    }
    for (WireClass& wire_class : wire_classes_) {
      each_occupancy(wire_class, level, keep_out.box, [&](WireClass::Occupancy& occupancy, Length lane) {
        const auto exit = std::ranges::find(exits, lane, &std::pair<Length, NetId>::first);
        claim(occupancy, exit == exits.end() ? WireClass::blocked : exit->second);
      });
    }
  }
}

void Grid::mark_wire(const Wire& wire, int change, bool spare_own_track) {
  const int level = level_of(wire.layer);
  const Interval own_lanes = wire.box()[other(Site{level}.axis())].grown(-wire.width / 2);
  for (WireClass& wire_class : wire_classes_) {
    const Length clearance =
        tech_[wire.layer].clearance(max(wire.width, wire_class.widths[static_cast<size_t>(level)]));
    each_occupancy(wire_class, level, wire.box().grown(clearance),
                   [&](WireClass::Occupancy& occupancy, Length lane) {
                     if (!spare_own_track || !own_lanes.contains(lane)) change_by(occupancy.users, change);
                   });
  }
}

void Grid::mark_via(const Via& via, int change) {
  const Cut& kind = tech_.cut(via.cut);
  for (int level = 0; level + 1 < levels_; ++level) {
    if (tech_.cut(cut(level)).layer != kind.layer) continue;
    for (WireClass& wire_class : wire_classes_) {
      const Point& field = wire_class.field[static_cast<size_t>(level)];
      const Box zone = via.field.grown(kind.array_space).grown(field.x / 2, field.y / 2);
      const Tracks::Range columns = tracks_.strictly_inside(Axis::x, zone.x);
      const Tracks::Range rows = tracks_.strictly_inside(Axis::y, zone.y);
      for (int row = rows.first; row < rows.end; ++row) {
        for (int column = columns.first; column < columns.end; ++column)
          change_by(wire_class.near_cuts[id({level, column, row})], change);
      }
    }
  }
}

void Grid::mark_halo(const Patch& metal, const NetGoal& net, int change) {
  if (!net.shielded && !net.is_paired && net.net_class != NetClass::sensitive &&
      net.net_class != NetClass::noisy)
    return;
  const Box zone = metal.box.grown(halo_pitches * routing_pitch(tech_));
  for (int level = 0; level < levels_; ++level) {
    const bool same_layer = layer(level) == metal.layer;
    each_step(level, same_layer ? zone : metal.box, 0, [&](size_t at, Length) {
      Halos& near = halos_[at];
      if (net.net_class == NetClass::sensitive) change_by(near.sensitive, change);
      if (net.net_class == NetClass::noisy) change_by(near.noisy, change);
      if (net.is_paired) change_by(near.paired, change);
      if (net.shielded && same_layer) change_by(near.shielded, change);
    });
  }
}

void Grid::add_history(const Patch& conflict, float cost) {
  const int level = level_of(conflict.layer);
  each_step(level, conflict.box.grown(routing_pitch(tech_) / 2), 0,
            [&](size_t at, Length) { history_[at] += cost; });
}

}  // namespace cairo
