#include "interpreter/power/trunk_runs.hpp"

#include "interpreter/route/problem.hpp"

namespace cairo {
namespace {

using Square = Raster::Square;
using Run = TrunkRuns::Run;

class RunWidener {
 public:
  RunWidener(Raster& raster, NetId net, Run& run)
      : raster_(raster), net_(net), run_(run), across_(other(run.axis)) {}

  void widen(bool shares_corridor) {
    std::array<int, 2> room{};
    std::vector<int> widths;
    for (size_t step = 0; step < run_.spans.size(); ++step) {
      const int low = raster_.room_towards(centre(step), low_side(across_), net_, 2 * run_.wanted_width);
      const int high = raster_.room_towards(centre(step), high_side(across_), net_, 2 * run_.wanted_width);
      room = {room[0] + low, room[1] + high};
      int width = std::min(run_.wanted_width, shares_corridor ? (low + high + 1) / 2 : run_.wanted_width);
      // On the axis, the image makes up the other half.
      if (across_ == Axis::x && raster_.is_on_axis(centre(step)))
        width = std::min(width, (run_.wanted_width + 1) / 2);
      widths.push_back(width);
    }
    // In a corridor, towards the nearer wall first, which leaves the rest in one piece. In the open, evenly.
    const int first = room[0] <= room[1] ? -1 : 1;
    const bool is_in_the_open = room[0] + room[1] > 2 * std::ssize(run_.spans) * run_.wanted_width;
    // All along if it can, so that its edges are straight.
    for (const bool makes_steps : {false, true}) {
      while (!is_in_the_open && grow(first, widths, makes_steps)) {
      }
      for (bool has_grown = true; has_grown;) {
        has_grown = grow(first, widths, makes_steps);
        has_grown = grow(-first, widths, makes_steps) || has_grown;
      }
    }
  }

 private:
  Square centre(size_t step) const { return run_.square(step, run_.start[across_]); }
  int& edge(size_t step, int outwards) { return outwards > 0 ? run_.spans[step].high : run_.spans[step].low; }
  Square next(size_t step, int outwards) { return run_.square(step, edge(step, outwards) + outwards); }

  bool may_grow(size_t step, int outwards, int width, int by) {
    for (int i = 0; i < by; ++i) {
      const Square square = next(step, outwards).moved(across_, i * outwards);
      if (!raster_.is_open(square, net_) ||
          (raster_.is_delicate(square) && !raster_.is_delicate(centre(step))))
        return false;
    }
    return run_.spans[step].size() + by <= width;
  }

  /// Returns by how many squares it has widened the stretch.
  int grow_stretch(size_t first, size_t end, int outwards, int by) {
    int grown = 0;
    for (; grown < by && !pinches(first, end - 1, outwards); ++grown) {
      for (size_t step = first; step < end; ++step) {
        raster_.claim(next(step, outwards), net_);
        edge(step, outwards) += outwards;
      }
    }
    return grown;
  }

  /// Adds a square to each straight stretch of one edge. Part of one is widened only by a step that is long
  /// and deep enough to be worth its corners.
  bool grow(int outwards, const std::vector<int>& widths, bool makes_steps) {
    constexpr int shortest_step = 6;
    const size_t count = run_.spans.size();
    bool has_grown = false;
    for (size_t first = 0, end = 0; first < count; first = end) {
      bool is_free = true;
      for (end = first; end < count && edge(end, outwards) == edge(first, outwards); ++end)
        is_free = is_free && may_grow(end, outwards, widths[end], 1);
      if (is_free) {
        has_grown = grow_stretch(first, end, outwards, 1) > 0 || has_grown;
        continue;
      }
      for (size_t from = first, to = 0; makes_steps && from < end; from = std::max(to, from + 1)) {
        const int width = run_.spans[from].size();
        const int depth = (width + 1) / 2;
        for (to = from; to < end && may_grow(to, outwards, widths[to], depth);) ++to;
        if (static_cast<int>(to - from) >= std::max(shortest_step, width + depth))
          has_grown = grow_stretch(from, to, outwards, depth) > 0 || has_grown;
      }
    }
    return has_grown;
  }

  /// Only the ends of a stretch can meet other metal at a corner, beyond it or beside the run.
  bool pinches(size_t first, size_t last, int outwards) {
    for (const auto& [step, onwards] : {std::pair{first, -run_.direction}, {last, run_.direction}}) {
      const Square square = next(step, outwards);
      const Square beyond = square.moved(run_.axis, onwards);
      for (const int side : {-1, 1}) {
        if (raster_.is_owned(beyond.moved(across_, side), net_) && !raster_.is_owned(beyond, net_) &&
            !raster_.is_owned(square.moved(across_, side), net_))
          return true;
      }
    }
    return false;
  }

  Raster& raster_;
  NetId net_;
  Run& run_;
  Axis across_;
};

/// The squares between two corners, on the layer of the first.
struct Block {
  Square low;
  Square high;

  std::vector<Square> squares() const {
    std::vector<Square> all;
    for (int row = low.row; row <= high.row; ++row) {
      for (int column = low.column; column <= high.column; ++column)
        all.push_back({column, row, low.is_upper});
    }
    return all;
  }
  Block turned_over() const { return {low.turned_over(), high.turned_over()}; }
  Box box(const Raster& raster) const { return raster.box(low).hull(raster.box(high)); }
};

/// All its squares are open, and it meets the net's metal nowhere at a corner alone.
bool fits(const Raster& raster, NetId net, const Block& block) {
  for (const Square& outwards : {Square{-1, -1}, Square{-1, 1}, Square{1, -1}, Square{1, 1}}) {
    const Square corner{(outwards.column < 0 ? block.low : block.high).column,
                        (outwards.row < 0 ? block.low : block.high).row, block.low.is_upper};
    const Square beside = corner.moved(Axis::x, outwards.column);
    if (raster.is_owned(beside.moved(Axis::y, outwards.row), net) && !raster.is_owned(beside, net) &&
        !raster.is_owned(corner.moved(Axis::y, outwards.row), net))
      return false;
  }
  return std::ranges::all_of(block.squares(),
                             [&](const Square& square) { return raster.is_open(square, net); });
}

/// The room on both metals round a change of layer, clear of the `others`, up to `enough` squares.
Block pad_round(const Raster& raster, NetId net, const Square& via, const std::vector<Box>& others,
                size_t enough) {
  constexpr int most_steps = 3;
  Block pad{via, via};
  for (int step = 0; step < most_steps; ++step) {
    for (const Side side : all_sides) {
      Block wider = pad;
      (is_high(side) ? wider.high : wider.low)[axis_of(side)] += is_high(side) ? 1 : -1;
      const auto meets_it = [&](const Box& known) { return known.touches(wider.box(raster)); };
      if (pad.squares().size() < enough && fits(raster, net, wider) &&
          fits(raster, net, wider.turned_over()) && std::ranges::none_of(others, meets_it))
        pad = wider;
    }
  }
  return pad;
}

/// A box and its image, or the one box that they make where it reaches the axis.
std::vector<Box> on_both_sides(const Raster& raster, const Box& box) {
  if (!raster.axis()) return {box};
  const Box image = reflected(box, *raster.axis());
  return box.touches(image) ? std::vector{box.hull(image)} : std::vector{box, image};
}

/// One box for each stretch of equal width.
std::vector<Box> boxes_of(const Raster& raster, const Run& run) {
  std::vector<Box> boxes;
  for (size_t step = 0; step < run.spans.size(); ++step) {
    const Box slice = raster.box(run.square(step, run.spans[step].low))
                          .hull(raster.box(run.square(step, run.spans[step].high)));
    if (step == 0 || run.spans[step] != run.spans[step - 1]) boxes.push_back(slice);
    boxes.back() = boxes.back().hull(slice);
  }
  return boxes;
}

/// The block that two runs would share if both went on past the bend between them, if there is one.
std::optional<Block> corner_between(const Run& before, const Run& after) {
  const Square end = before.square(before.spans.size() - 1, before.start[other(before.axis)]);
  if (before.axis == after.axis || end != after.start) return std::nullopt;
  Block corner{end, end};
  for (const auto& [axis, span] :
       {std::pair{after.axis, before.spans.back()}, {before.axis, after.spans.front()}}) {
    corner.low[axis] = span.low;
    corner.high[axis] = span.high;
  }
  return corner;
}

}  // namespace

void TrunkRuns::add(Raster& raster, const std::vector<Square>& path, int width) {
  const size_t first = runs.size();
  for (const Square& square : path) raster.claim(square, net);
  for (size_t i = 1; i < path.size(); ++i) {
    const Square& from = path[i - 1];
    if (from.is_upper != path[i].is_upper) {
      vias.push_back(from);
      continue;
    }
    const Axis axis = from.row == path[i].row ? Axis::x : Axis::y;
    const Span line{from[other(axis)], from[other(axis)]};
    if (runs.size() == first || runs.back().axis != axis || runs.back().start.is_upper != from.is_upper)
      runs.push_back(
          {from, axis, path[i][axis] - from[axis], from.is_upper ? width : (width + 1) / 2, {line}});
    runs.back().spans.push_back(line);
  }
  for (size_t i = first; i < runs.size(); ++i) RunWidener(raster, net, runs[i]).widen(true);
}

void TrunkRuns::widen(Raster& raster) {
  for (Run& run : runs) RunWidener(raster, net, run).widen(false);
}

void TrunkRuns::draw(Raster& raster, const Technology& tech, Cell& cell) const {
  const auto add_metal = [&](bool is_upper, const Box& half) {
    for (const Box& box : on_both_sides(raster, half)) cell.add(Shape{raster.layer(is_upper), box, net});
  };
  const auto add_block = [&](const Block& block) {
    for (const Square& square : block.squares()) raster.claim(square, net);
    add_metal(block.low.is_upper, block.box(raster));
  };
  for (size_t i = 0; i < runs.size(); ++i) {
    for (const Box& box : boxes_of(raster, runs[i])) add_metal(runs[i].start.is_upper, box);
    const std::optional<Block> corner = i > 0 ? corner_between(runs[i - 1], runs[i]) : std::nullopt;
    if (corner && fits(raster, net, *corner)) add_block(*corner);
  }

  const CutId id = tech.cut_above(raster.layer(false));
  const Cut& cut = tech.cut(id);
  // A pad of one square must still hold a cut.
  const Length half_gap = tech.even(min(tech.field_gap(cut), raster.pitch() - cut.size)) / 2;
  const Length margin = max(cut.below.end, cut.above.end, half_gap);
  constexpr double via_ohms = 0.15;
  const double cuts = std::max(cut.ohms / via_ohms, cut.milliamps > 0 ? 2 * amps * 1e3 / cut.milliamps : 0);
  const double cuts_per_square = std::pow(raster.pitch().um() / (cut.size + cut.array_space).um(), 2);
  const auto enough = static_cast<size_t>(std::ceil(1.3 * cuts / cuts_per_square));
  std::vector<Box> pads;
  for (const Square& via : vias) pads.push_back(raster.box(via));
  for (size_t i = 0; i < vias.size(); ++i) {
    pads[i] = Box::none();
    const Block pad = pad_round(raster, net, vias[i], pads, enough);
    pads[i] = pad.box(raster);
    add_block(pad);
    add_block(pad.turned_over());
    for (const Box& box : on_both_sides(raster, pads[i])) cell.vias.push_back({id, box.grown(-margin), net});
  }
}

std::optional<Patch> TrunkRuns::pin(const Raster& raster) const {
  if (!pin_side) return std::nullopt;
  const std::vector<Box> sides = on_both_sides(raster, boxes_of(raster, runs[0])[0]);
  return Patch{raster.layer(true), pin_side == Side::east ? sides.back() : sides.front()};
}

}  // namespace cairo
