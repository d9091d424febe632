#pragma once

#include "interpreter/route/tracks.hpp"

namespace cairo {

/// A crossing of two tracks on one routing layer. Level 0 is m2; even levels run horizontally.
struct Site {
  int level = 0;
  int column = 0;
  int row = 0;

  Axis axis() const { return level % 2 == 0 ? Axis::x : Axis::y; }
  int& index(Axis along) { return along == Axis::x ? column : row; }
  int index(Axis along) const { return along == Axis::x ? column : row; }
};

/// One set of wire widths, with what is free for it. A site has a step, which is the wire from it to the
/// next site along its layer, and a pad, which is the metal that a via there needs.
struct WireClass {
  static constexpr NetId free = no_net;
  static constexpr NetId blocked{INT32_MAX};

  struct Occupancy {
    NetId owner = free;  ///< The net whose fixed metal lies near, or `blocked` for several.
    uint32_t users = 0;  ///< Routed wires that lie near.
  };

  std::vector<Length> widths;     ///< By level.
  std::vector<Length> pad_half;   ///< By level: along the layer, with the least area allowed for.
  std::vector<Length> least_hop;  ///< By level: between two tracks that are joined through another layer.
  std::vector<Point> field;       ///< By lower level: the room for cuts at a crossing.
  std::vector<Occupancy> steps;
  std::vector<Occupancy> pads;
  std::vector<uint16_t> near_cuts;  ///< By the lower site.
};

/// The routing graph. Wires are legal by construction, since a step or pad is free only if
/// all of its metal keeps its distance from everything marked.
class Grid {
 public:
  Grid(const RoutingProblem& problem, const std::vector<NetGroup>& groups, const Technology& tech);

  const Technology& tech() const { return tech_; }
  const Tracks& tracks() const { return tracks_; }
  int levels() const { return levels_; }
  size_t size() const { return id({levels_, 0, 0}); }
  LayerId layer(int level) const { return tech_.metal(level + 2); }
  int level_of(LayerId id) const { return tech_.metal_number(id) - 2; }
  CutId cut(int lower_level) const { return cuts_[static_cast<size_t>(lower_level)]; }

  size_t id(const Site& site) const {
    const int index = (site.level * rows_ + site.row) * columns_ + site.column;
    return static_cast<size_t>(index);
  }
  Site site(size_t id) const {
    return {static_cast<int>(id) / (rows_ * columns_), static_cast<int>(id) % columns_,
            static_cast<int>(id) / columns_ % rows_};
  }
  Point point(const Site& site) const {
    return {tracks_.at(Axis::x, site.column), tracks_.at(Axis::y, site.row)};
  }
  const WireClass& wire_class(const std::vector<Length>& widths) const {
    return *std::ranges::find(wire_classes_, widths, &WireClass::widths);
  }

  /// Calls `visit(site)` for the sites in a patch from which a wire of this class may start.
  template <class Visit>
  void each_site_in(const Patch& patch, const WireClass& wire_class, Visit&& visit) const {
    const int level = level_of(patch.layer);
    const Axis along = Site{level}.axis();
    const Length width = wire_class.widths[static_cast<size_t>(level)];
    const Tracks::Range lanes =
        tracks_.inside(other(along), aligned_with(patch.box[other(along)], width, tech_.grid));
    const Tracks::Range stops = tracks_.inside(along, patch.box[along]);
    for (int lane = lanes.first; lane < lanes.end; ++lane) {
      for (int stop = stops.first; stop < stops.end; ++stop)
        visit(along == Axis::x ? Site{level, stop, lane} : Site{level, lane, stop});
    }
  }

  /// Adds or, with a change of -1, removes a routed wire. With `spare_own_track` only the tracks beside it
  /// are marked.
  void mark_wire(const Wire& wire, int change, bool spare_own_track = false);
  void mark_via(const Via& via, int change);
  /// Adds or removes the zone round a net's metal that some wires should avoid: those of the opposite class,
  /// those with no image if the net has one, or all.
  void mark_halo(const Patch& metal, const NetGoal& net, int change);
  void add_history(const Patch& conflict, float cost);

  float history(size_t site) const { return history_[site]; }
  /// The extra cost of a step, as a multiple of its length.
  float coupling_penalty(size_t site, const NetGoal& net, bool has_image) const;

 private:
  WireClass make_wire_class(const std::vector<Length>& widths) const;
  void mark_fixed(const Shape& shape, size_t net_count);
  void mark_keep_out(const KeepOut& keep_out, const RoutingProblem& problem);

  /// Calls `visit(site id, lane)` for every step, or pad, whose metal would overlap `zone`.
  template <class Visit>
  void each_step(int level, const Box& zone, Length width, Visit&& visit) const;
  template <class Visit>
  void each_pad(int level, const Box& zone, const WireClass& wire_class, Visit&& visit) const;
  template <class Visit>
  void each_occupancy(WireClass& wire_class, int level, const Box& zone, Visit&& visit);

  const Technology& tech_;
  Tracks tracks_;
  int levels_;
  int columns_;
  int rows_;
  std::vector<CutId> cuts_;
  std::vector<WireClass> wire_classes_;
  std::vector<float> history_;

  struct Halos {
    uint16_t matched = 0;
    uint16_t sensitive = 0;
    uint16_t noisy = 0;
    uint16_t shielded = 0;
    uint16_t paired = 0;
  };
  std::vector<Halos> halos_;
};

inline float Grid::coupling_penalty(size_t site, const NetGoal& net, bool has_image) const {
  // A wire goes round a matched device if the way is up to 2.5 times as long, and round a neighbour that it
  // would disturb or unbalance if it is up to nine times as long.
  constexpr float over_matched_devices = 1.5F;
  constexpr float near_opposite_class = 8;
  const Halos& near = halos_[site];
  const bool unwelcome = (net.net_class == NetClass::noisy && near.sensitive > 0) ||
                         (net.net_class == NetClass::sensitive && near.noisy > 0) || near.shielded > 0 ||
                         (!has_image && near.paired > 0 && !net.is_paired);
  return over_matched_devices * static_cast<float>(near.matched) + (unwelcome ? near_opposite_class : 0);
}

}  // namespace cairo
