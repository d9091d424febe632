#include "interpreter/power/raster.hpp"

#include "interpreter/route/problem.hpp"

namespace cairo {
namespace {

Length square_pitch(const Technology& tech, LayerId lower, LayerId upper, const Box& area) {
  constexpr Length finest = 1600;
  constexpr double most_squares = 400'000;
  const Cut& cut = tech.cut(tech.cut_above(lower));
  Length pitch = max(finest, cut.size + 2 * max(cut.below.end, cut.above.end),
                     Length::from_um(std::sqrt(area.width().um() * area.height().um() / most_squares)));
  for (const LayerId layer : {lower, upper}) {
    pitch = max(pitch, tech[layer].width, tech[layer].clearance(largest_length));
    pitch = max(pitch, tech.least_length(layer, pitch) / 2 + tech.grid);  // The shortest run is two squares.
  }
  return tech.even(pitch);
}

}  // namespace

Raster::Raster(const FlatLayout& flat, const Technology& tech, const Box& area, std::optional<Length> axis,
               const ByNet<bool>& delicate)
    : lower_(tech.metals[tech.metals.size() - 2]),
      upper_(tech.metals.back()),
      area_(axis ? area.common(reflected(area, *axis)) : area),
      axis_(axis),
      pitch_(square_pitch(tech, lower_, upper_, area)),
      origin_{area_.x.low, area_.y.low} {
  if (axis) area_.x.high = *axis + pitch_ / 2;
  columns_ = static_cast<int>(std::max<int64_t>(0, steps_in(area_.width(), pitch_)));
  rows_ = static_cast<int>(std::max<int64_t>(0, steps_in(area_.height(), pitch_)));
  origin_.x = area_.x.high - columns_ * pitch_;
  states_.resize(2 * static_cast<size_t>(columns_) * static_cast<size_t>(rows_));

  for (const Occurrence& occurrence : flat.occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      for (const bool is_upper : {false, true}) {
        if (shape.layer == layer(is_upper))
          mark(shape.box.grown(tech[shape.layer].clearance(largest_length)), is_upper, &State::is_blocked);
        if (shape.net != no_net && delicate[shape.net] && tech.metal_number(shape.layer) > 0)
          mark(shape.box, is_upper, &State::is_delicate);
      }
    });
    for (const KeepOut& keep_out : occurrence.cell->keep_outs) {
      for (const bool is_upper : {false, true}) {
        mark(occurrence.transform(keep_out.box), is_upper,
             keep_out.is_strict() || !is_upper ? &State::is_blocked : &State::is_delicate);
      }
    }
  }
}

void Raster::mark(const Box& box, bool is_upper, bool State::*flag) {
  for (const Square& square : squares_over(folded(box)))
    states_[index({square.column, square.row, is_upper})].*flag = true;
}

Box Raster::box(const Square& square) const {
  Box box = Box{{0, pitch_}, {0, pitch_}}.shifted(
      {origin_.x + square.column * pitch_, origin_.y + square.row * pitch_});
  if (square.column == 0) box.x.low = area_.x.low;
  if (square.row == rows_ - 1) box.y.high = area_.y.high;
  return box;
}

Box Raster::folded(const Box& box) const {
  return axis_ && box.x.centre() > *axis_ ? reflected(box, *axis_) : box;
}

std::vector<Raster::Square> Raster::squares_over(const Box& box) const {
  std::vector<Square> squares;
  if (!box.overlaps(area_) || states_.empty()) return squares;
  const auto place = [&](Length at, Axis axis) {
    return static_cast<int>(std::clamp<int64_t>(steps_in(at - origin_[axis], pitch_), 0, count(axis) - 1));
  };
  for (int row = place(box.y.low, Axis::y); row <= place(box.y.high - 1, Axis::y); ++row) {
    for (int column = place(box.x.low, Axis::x); column <= place(box.x.high - 1, Axis::x); ++column)
      squares.push_back({column, row});
  }
  return squares;
}

bool Raster::is_open(const Square& square, NetId net) const {
  if (!holds(square)) return false;
  const State& state = states_[index(square)];
  return !state.is_blocked && (state.neighbour == no_net || state.neighbour == net);
}

bool Raster::would_pinch(const Square& square, NetId net) const {
  for (const int across : {-1, 1}) {
    for (const int up : {-1, 1}) {
      const Square beside = square.moved(Axis::x, across);
      if (is_owned(beside.moved(Axis::y, up), net) && !is_owned(beside, net) &&
          !is_owned(square.moved(Axis::y, up), net))
        return true;
    }
  }
  return false;
}

int Raster::room_towards(const Square& square, Side side, NetId net, int most) const {
  int room = 0;
  while (room < most && is_open(square.moved(axis_of(side), is_high(side) ? room + 1 : -room - 1), net))
    ++room;
  return room;
}

void Raster::claim(const Square& square, NetId net) {
  states_[index(square)].owner = net;
  for (const int across : {-1, 0, 1}) {
    for (const int up : {-1, 0, 1}) {
      const Square near = square.moved(Axis::x, across).moved(Axis::y, up);
      if (!holds(near)) continue;
      State& state = states_[index(near)];
      if (state.neighbour != no_net && state.neighbour != net) state.is_blocked = true;
      state.neighbour = net;
    }
  }
}

}  // namespace cairo
