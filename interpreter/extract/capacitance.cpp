// Capacitance from the process's tables, along lines: each box's centre line for its area, and each of
// its edges for fringe and lateral coupling. Along a line, the nearest conductor hides those behind it.
#include <algorithm>

#include "interpreter/extract/conductors.hpp"
#include "interpreter/extract/lateral.hpp"

namespace cairo {
namespace {

/// The parts of a line that nothing has claimed yet, in order.
class OpenSpans {
 public:
  void reset(const Interval& whole) {
    spans_.clear();
    spans_.push_back(whole);
    length_ = whole.size();
  }
  Length length() const { return length_; }

  /// Returns how much of `range` was still open.
  Length claim(const Interval& range) {
    Length claimed;
    auto span =
        std::ranges::partition_point(spans_, [&](const Interval& open) { return open.high <= range.low; });
    while (span != spans_.end() && span->low < range.high) {
      const Interval open = *span;
      claimed += open.common(range).size();
      if (open.low < range.low) {
        span->high = range.low;
        ++span;
        if (range.high < open.high) span = spans_.insert(span, {range.high, open.high});
      } else if (range.high < open.high) {
        span->low = range.high;
      } else {
        span = spans_.erase(span);
      }
    }
    length_ -= claimed;
    return claimed;
  }

 private:
  std::vector<Interval> spans_;
  Length length_;
};

class CapacitanceFinder {
 public:
  CapacitanceFinder(const Conductors& conductors, const Technology& tech, NetId substrate, Parasitics& nets)
      : sheets_(conductors.sheets()), tech_(tech), substrate_(substrate), nets_(nets) {
    const Conductors::Sheet& active = sheets_[conductors.sheet_of(tech.tap)];
    std::vector<Box> taps;
    for (size_t i = 0; i < active.pieces.size(); ++i) {
      if (active.pieces[i].role != Role::tap) continue;
      taps.push_back(active.boxes[i]);
      tap_nets_.push_back(active.pieces[i].net);
    }
    taps_ = BoxIndex(std::move(taps));
  }

  void run() {
    for (sheet_ = 0; sheet_ < sheets_.size(); ++sheet_) {
      const Conductors::Sheet& sheet = sheets_[sheet_];
      if (!sheet.is_wiring) continue;
      layer_ = &tech_[sheet.layer];
      LateralModel lateral(*layer_);
      for (size_t index = 0; index < sheet.pieces.size(); ++index) {
        const Conductors::Piece& piece = sheet.pieces[index];
        // Gate oxide belongs to the transistor's model, and a black box's wiring to its own.
        if (piece.net == no_net || piece.role == Role::gate || piece.role == Role::fixed) continue;
        net_ = piece.net;
        gather_neighbours(index);
        add_area(sheet.boxes[index]);
        for (const Side side : all_sides) add_edge(sheet.boxes[index], side, lateral);
      }
    }
    share_couplings();
  }

 private:
  struct Neighbour {
    Box box;
    NetId net;
    const Overlap* coefficients;  ///< For another sheet.
    bool is_earlier;              ///< On this sheet: where two boxes coincide, the earlier one counts.
  };

  void gather_neighbours(size_t index) {
    const Conductors::Sheet& own = sheets_[sheet_];
    const Box& box = own.boxes[index];
    touching_.clear();
    for (std::vector<Facing>& list : facing_.values) list.clear();
    wall_.values.fill(LateralModel::reach);
    own.boxes.touching(box.grown(LateralModel::reach), [&](size_t other) {
      const Box& near = own.boxes[other];
      if (!near.touches(box)) {
        if (own.pieces[other].role != Role::gate) add_facing(box, near, own.pieces[other].net);
      } else if (other != index) {
        touching_.push_back({near, own.pieces[other].net, nullptr, other < index});
      }
    });
    // A tap's line of contacts rises through the level of poly, and screens it like a neighbour.
    if (own.layer == tech_.poly)
      taps_.touching(box.grown(LateralModel::reach),
                     [&](size_t tap) { add_facing(box, taps_[tap], tap_nets_[tap]); });
    below_.clear();
    above_.clear();
    const auto hides_the_rest = [around = box.grown(1)](const Neighbour& n) {
      return n.box.contains(around);
    };
    for (size_t s = sheet_; s-- > 0 && std::ranges::none_of(below_, hides_the_rest);)
      gather(sheets_[s], box,
             sheets_[s].level < 0 ? layer_->substrate : layer_->over[static_cast<size_t>(sheets_[s].level)],
             below_);
    for (size_t s = sheet_ + 1; s < sheets_.size(); ++s) {
      if (sheets_[s].is_wiring)
        gather(sheets_[s], box, tech_[sheets_[s].layer].over[static_cast<size_t>(layer_->level)], above_);
    }
  }

  void add_facing(const Box& box, const Box& near, NetId net) {
    const Point apart = box.separation(near);
    if ((apart.x == 0) == (apart.y == 0)) return;
    const Axis axis = apart.x > 0 ? Axis::x : Axis::y;
    const Side side = near[axis].low > box[axis].low ? high_side(axis) : low_side(axis);
    if (apart[axis] > wall_[side]) return;
    if (near[other(axis)].contains(box[other(axis)])) wall_[side] = apart[axis];
    facing_[side].push_back({apart[axis], near[other(axis)], net});
  }

  static void gather(const Conductors::Sheet& sheet, const Box& box, const Overlap& coefficients,
                     std::vector<Neighbour>& found) {
    sheet.boxes.touching(box, [&](size_t other) {
      found.push_back({sheet.boxes[other], sheet.pieces[other].net, &coefficients, false});
    });
  }

  void add(NetId other, double attofarads) {
    if (other == net_ || attofarads == 0) return;
    if (other == no_net) {
      if (net_ != substrate_) nets_[static_cast<size_t>(net_)].ground_ff += attofarads / 1e3;
      return;
    }
    // Kept with the later net, which is never a supply with thousands of neighbours.
    auto& list = nets_[static_cast<size_t>(std::max(net_, other))].coupling_ff;
    const auto known = std::ranges::find(list, std::min(net_, other), &std::pair<NetId, double>::first);
    (known == list.end() ? list.emplace_back(std::min(net_, other), 0) : *known).second += attofarads / 1e3;
  }

  /// Shares the open part of a line among the nearest of `neighbours` that lie on it. `lane` is one nanometre
  /// wide.
  template <class Coefficient>
  void project(OpenSpans& open, const std::vector<Neighbour>& neighbours, Axis along, const Interval& lane,
               double scale, Coefficient coefficient) {
    for (const Neighbour& neighbour : neighbours) {
      if (open.length() == 0) return;
      if (neighbour.box[other(along)].contains(lane))
        add(neighbour.net,
            scale * open.claim(neighbour.box[along]).um() * (neighbour.coefficients->*coefficient));
    }
  }

  void add_area(const Box& box) {
    constexpr Length widest_strip = 1000;
    constexpr int64_t most_strips = 8;
    const Axis along = box.long_axis();
    const Interval across = box[other(along)];
    const int64_t strips = std::min(most_strips, 1 + steps_in(across.size(), widest_strip));
    const double width_um = across.size().um() / static_cast<double>(strips);
    for (int64_t strip = 0; strip < strips; ++strip) {
      const Length middle = across.low + (2 * strip + 1) * across.size() / (2 * strips);
      const Interval lane{middle, middle + 1};
      exposed_.reset(box[along]);
      for (const Neighbour& same : touching_) {
        if (same.is_earlier && same.box[other(along)].contains(lane)) exposed_.claim(same.box[along]);
      }
      project(exposed_, below_, along, lane, width_um, &Overlap::area_af);
      add(no_net, width_um * exposed_.length().um() * layer_->substrate.area_af);
    }
  }

  void add_edge(const Box& box, Side side, LateralModel& lateral) {
    const Axis across = axis_of(side);
    const Axis along = other(across);
    const Length edge = box.edge(side);
    const Interval outside = is_high(side) ? Interval{edge, edge + 1} : Interval{edge - 1, edge};
    exposed_.reset(box[along]);
    for (const Neighbour& same : touching_) {
      if (same.box[across].contains(outside) || (same.is_earlier && same.box.edge(side) == edge))
        exposed_.claim(same.box[along]);
    }
    if (exposed_.length() == 0) return;

    std::vector<Facing>& facing = facing_[side];
    std::erase_if(facing, [&](const Facing& f) { return f.space > wall_[side]; });
    std::ranges::sort(facing, {}, [](const Facing& f) { return std::pair(f.space, f.range.low); });
    open_ = exposed_;
    double fringe_um = 0;
    for (size_t i = 0; i < facing.size() && open_.length() > 0; ++i) {
      const double length = open_.claim(facing[i].range).um();
      if (length == 0) continue;
      const LateralModel::Effect effect = lateral.effect(facing[i].space, box[across].size());
      // The neighbour's own edge adds the other half.
      add(facing[i].net, length * effect.coupling_af / 2);
      fringe_um += length * effect.fringe_share;
    }
    const double share = (fringe_um + open_.length().um()) / exposed_.length().um();

    if (!above_.empty()) {
      open_ = exposed_;
      project(open_, above_, along, outside, share, &Overlap::up_af);
    }
    project(exposed_, below_, along, outside, share, &Overlap::down_af);
    add(no_net, share * exposed_.length().um() * layer_->substrate.down_af);
  }

  void share_couplings() {
    for (NetParasitics& net : nets_) std::ranges::sort(net.coupling_ff);
    for (size_t later = 0; later < nets_.size(); ++later) {
      for (const auto& [earlier, femtofarads] : nets_[later].coupling_ff)
        nets_[static_cast<size_t>(earlier)].coupling_ff.emplace_back(static_cast<NetId>(later), femtofarads);
    }
  }

  struct Facing {
    Length space;
    Interval range;
    NetId net;
  };

  const std::vector<Conductors::Sheet>& sheets_;
  const Technology& tech_;
  NetId substrate_;
  Parasitics& nets_;
  BoxIndex taps_;
  std::vector<NetId> tap_nets_;

  size_t sheet_ = 0;
  const Layer* layer_ = nullptr;
  NetId net_ = no_net;
  std::vector<Neighbour> touching_;
  std::vector<Neighbour> below_;  ///< Nearest sheet first.
  std::vector<Neighbour> above_;
  PerSide<std::vector<Facing>> facing_;
  PerSide<Length> wall_;  ///< The distance to a neighbour along the whole side, which hides all beyond it.
  OpenSpans exposed_;
  OpenSpans open_;
};

}  // namespace

void add_capacitances(const Conductors& conductors, const Technology& tech, NetId substrate,
                      Parasitics& nets) {
  CapacitanceFinder(conductors, tech, substrate, nets).run();
}

}  // namespace cairo
