// Capacitance from the process's tables, along lines: each box's centre line for its area, and each of
// its edges for fringe and lateral coupling. Along a line, the nearest conductor hides those behind it.
#include <algorithm>

#include "core/geometry/open_spans.hpp"
#include "interpreter/extract/conductors.hpp"
#include "interpreter/extract/lateral.hpp"

namespace cairo {
namespace {

class CapacitanceFinder {
 public:
  CapacitanceFinder(const Conductors& conductors, const Technology& tech, CapacitanceMatrix& matrix)
      : sheets_(conductors.sheets()), tech_(tech), matrix_(matrix) {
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
        if (piece.role == Role::gate || piece.role == Role::fixed) continue;
        if (piece.net == no_net && piece.role != Role::fill) continue;
        net_ = piece.net;
        gather_neighbours(index);
        add_area(sheet.boxes[index]);
        for (const Side side : all_sides) add_edge(sheet.boxes[index], side, lateral);
      }
    }
  }

 private:
  struct Neighbour {
    Box box;
    NetId net;
    const Overlap* coefficients;  ///< For another sheet.
    double nearness;
    bool is_earlier;  ///< On this sheet: where two boxes coincide, the earlier one counts.
  };

  void gather_neighbours(size_t index) {
    const Conductors::Sheet& own = sheets_[sheet_];
    const Box& box = own.boxes[index];
    touching_.clear();
    own.boxes.touching(box, [&](size_t other) {
      if (other != index)
        touching_.push_back({own.boxes[other], own.pieces[other].net, nullptr, 1, other < index});
    });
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

  /// What faces one side from more than `depth.low` and at most `depth.high` away, the nearest first.
  void find_facing(const Box& box, Side side, const Interval& depth) {
    const Axis across = axis_of(side);
    const Length edge = box.edge(side);
    const int outwards = is_high(side) ? 1 : -1;
    const Box strip =
        Box::along(across, Interval::between(edge + outwards * (depth.low + 1), edge + outwards * depth.high),
                   box[other(across)].grown(-1));
    facing_.clear();
    const auto note = [&](const Box& near, NetId net) {
      const Length space = outwards * (near.edge(opposite(side)) - edge);
      if (space > depth.low) facing_.push_back({space, near[other(across)], net});
    };
    const Conductors::Sheet& own = sheets_[sheet_];
    own.boxes.touching(strip, [&](size_t i) {
      if (own.pieces[i].role != Role::gate) note(own.boxes[i], own.pieces[i].net);
    });
    // A tap's line of contacts rises through the level of poly, and screens it like a neighbour.
    if (own.layer == tech_.poly) taps_.touching(strip, [&](size_t i) { note(taps_[i], tap_nets_[i]); });
    std::ranges::sort(facing_, {}, [](const Facing& f) { return std::pair(f.space, f.range.low); });
  }

  void gather(const Conductors::Sheet& sheet, const Box& box, const Overlap& coefficients,
              std::vector<Neighbour>& found) const {
    const double nearness = nearness_of(sheet);
    sheet.boxes.touching(box, [&](size_t other) {
      found.push_back({sheet.boxes[other], sheet.pieces[other].net, &coefficients, nearness, false});
    });
  }

  /// The distance from the middle of this layer to another sheet, over that to the substrate.
  double nearness_of(const Conductors::Sheet& sheet) const {
    if (sheet.level < 0) return 1;
    const Layer& other = tech_[sheet.level == 0 ? tech_.poly : tech_.stack[static_cast<size_t>(sheet.level)]];
    const double middle = layer_->height_um + layer_->thickness_um / 2;
    const double face =
        other.height_um + (sheet.level > 0 && sheet.level < layer_->level ? other.thickness_um : 0);
    return std::abs(middle - face) / middle;
  }

  /// Fill has no net, and counts as ground: the most that it can load its neighbours.
  void add(NetId other, double attofarads) {
    net_ == no_net ? matrix_.add(other, no_net, attofarads) : matrix_.add(net_, other, attofarads);
  }

  /// Shares the open part of a line among the nearest of `neighbours` that lie on it. `lane` is one nanometre
  /// wide.
  template <class Coefficient>
  void project(OpenSpans& open, const std::vector<Neighbour>& neighbours, Axis along, const Interval& lane,
               Coefficient coefficient) {
    for (const Neighbour& neighbour : neighbours) {
      if (open.length() == 0) return;
      if (neighbour.box[other(along)].contains(lane))
        add(neighbour.net, open.claim(neighbour.box[along]).um() * coefficient(neighbour));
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
      project(exposed_, below_, along, lane,
              [&](const Neighbour& n) { return width_um * n.coefficients->area_af; });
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

    open_ = exposed_;
    double fringe_um = 0;
    // Most edges are walled in closely, which saves the wider search.
    constexpr Length close = 1200;
    for (const Interval& depth : {Interval{0, close}, Interval{close, LateralModel::reach}}) {
      if (open_.length() == 0) break;
      find_facing(box, side, depth);
      for (size_t i = 0; i < facing_.size() && open_.length() > 0; ++i) {
        const double length = open_.claim(facing_[i].range).um();
        if (length == 0) continue;
        const LateralModel::Effect effect = lateral.effect(facing_[i].space, box[across].size());
        // The neighbour's own edge adds the other half.
        add(facing_[i].net, length * effect.coupling_af / 2);
        fringe_um += length * effect.fringe_share;
      }
    }
    const double share = (fringe_um + open_.length().um()) / exposed_.length().um();

    // A neighbour on this layer takes less of the fringe to something near than of that to the substrate.
    const auto share_to = [share](const Neighbour& n) { return share / (share + (1 - share) * n.nearness); };
    if (!above_.empty()) {
      open_ = exposed_;
      project(open_, above_, along, outside,
              [&](const Neighbour& n) { return share_to(n) * n.coefficients->up_af; });
    }
    project(exposed_, below_, along, outside,
            [&](const Neighbour& n) { return share_to(n) * n.coefficients->down_af; });
    add(no_net, share * exposed_.length().um() * layer_->substrate.down_af);
  }

  struct Facing {
    Length space;
    Interval range;
    NetId net;
  };

  const std::vector<Conductors::Sheet>& sheets_;
  const Technology& tech_;
  CapacitanceMatrix& matrix_;
  BoxIndex taps_;
  std::vector<NetId> tap_nets_;

  size_t sheet_ = 0;
  const Layer* layer_ = nullptr;
  NetId net_ = no_net;
  std::vector<Neighbour> touching_;
  std::vector<Neighbour> below_;  ///< Nearest sheet first.
  std::vector<Neighbour> above_;
  std::vector<Facing> facing_;
  OpenSpans exposed_;
  OpenSpans open_;
};

}  // namespace

void add_capacitances(const Conductors& conductors, const Technology& tech, CapacitanceMatrix& matrix) {
  CapacitanceFinder(conductors, tech, matrix).run();
}

}  // namespace cairo
