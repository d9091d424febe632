#include <algorithm>
#include <cmath>
#include <vector>

#include "flows/characterize/scenes.hpp"

namespace cairo {
namespace {

class WiringMaker {
 public:
  WiringMaker(const Technology& tech, SeededRandom& random) : tech_(tech), random_(random) {}

  std::vector<Shape> make() && {
    // From poly up. Most wiring is on the routing layers.
    const size_t first = random_.below(4) == 0
                             ? 1 + random_.below(tech_.stack.size() - 1)
                             : static_cast<size_t>(tech_[tech_.metal(1)].level) + random_.below(2);
    const size_t end = std::min(tech_.stack.size(), first + 1 + random_.below(5));
    side_ =
        size_between(12, 70, tech_[tech_.stack[(first + end) / 2]].space + tech_[tech_.metal(2)].space / 2);
    const double via_share = random_.fraction() / 2;
    const bool is_routed = random_.below(5) < 3;
    if (is_routed) side_ = tech_.even(2 * side_ / 3) + 10 * tech_[tech_.metal(2)].space;
    for (size_t level = first; level < end; ++level) {
      if (level != first && random_.below(7) == 0) continue;
      layer_ = tech_.stack[level];
      if (random_.below(6) == 0) {
        add_plates();
      } else if (is_routed) {
        add_tracks();
      }
      for (auto count = static_cast<int>(random_between(1, is_routed ? 3 : 16, random_)); count > 0; --count)
        add_figure();
    }
    add_vias(via_share);
    return std::move(shapes_);
  }

 private:
  Length size_between(double least, double most, Length unit) {
    return tech_.even(Length::from_um(random_between(least, most, random_) * unit.um()));
  }
  Length place_within(Length range) { return tech_.snap(Length::from_um(random_.fraction() * range.um())); }
  Length wire_width() { return size_between(1, random_.below(4) == 0 ? 12 : 3, tech_[layer_].width); }
  Length wire_length() { return size_between(0.03, 1, side_) + tech_[layer_].width; }

  /// Each box of a figure is left out if it comes too near what was there before.
  void add_figure() {
    along_ = random_.below(3) == 0 ? other(tech_.direction(layer_)) : tech_.direction(layer_);
    before_ = shapes_.size();
    const Length length = wire_length();
    const Interval run = Interval{0, length}.shifted(place_within(max(0, side_ - length)));
    const Length at = place_within(side_);
    switch (random_.below(8)) {
      case 0:
        add({0, size_between(0.1, 1.2, side_)}, Interval{0, size_between(0.1, 1.2, side_)}.shifted(at / 2));
        break;
      case 1: add_comb(run, at); break;
      case 2:
      case 3: add_bus(run, at); break;
      case 4: add({run.low, run.low + 2 * wire_width()}, {at, at + 2 * wire_width()}); break;
      default: add_bent_wire(run, at);
    }
  }

  /// Wires as a router leaves them: on a pitch, and all running one way.
  void add_tracks() {
    along_ = tech_.direction(layer_);
    const Length width = size_between(1, 2, tech_[layer_].width);
    const Length pitch = width + size_between(1, 3, tech_[layer_].space);
    const double used_share = random_between(0.15, 1, random_);
    for (Length at = place_within(pitch); at < side_; at += pitch) {
      if (random_.fraction() > used_share) continue;
      before_ = shapes_.size();
      const Length length = size_between(0.15, 1, side_);
      add(Interval{0, length}.shifted(place_within(side_ - length / 2)), {at, at + width});
    }
  }

  void add_plates() {
    const Length pitch = size_between(0.3, 2, side_);
    const Length size = pitch - size_between(1, 8, tech_[layer_].space);
    const Length start = place_within(side_) - pitch / 2;
    before_ = shapes_.size();
    for (Length x = tech_.snap(start / 2); x < side_ - pitch / 4; x += pitch) {
      for (Length y = tech_.snap(start); y < side_; y += pitch) add({x, x + size}, {y, y + size});
    }
  }

  void add_bus(const Interval& run, Length at) {
    const bool is_even = random_.below(2) == 0;
    Length width = wire_width();
    Length space = size_between(1, 10, tech_[layer_].space);
    for (size_t count = 2 + random_.below(7); count > 0; --count) {
      add(is_even ? run : run.shifted(place_within(run.size() / 2)), {at, at + width});
      at += width + space;
      if (is_even) continue;
      width = wire_width();
      space = size_between(1, 16, tech_[layer_].space);
    }
  }

  void add_comb(const Interval& run, Length at) {
    const Length width = wire_width();
    const Length pitch = width + size_between(1, 8, tech_[layer_].space);
    const Length tooth = wire_length() / 2 + width;
    add(run, {at, at + width});
    for (Length x = run.low; x + width <= run.high; x += pitch)
      add({x, x + width}, {at, at + tech_.even(tooth)});
  }

  void add_bent_wire(const Interval& run, Length at) {
    const Length width = wire_width();
    add(run, {at, at + width});
    if (random_.below(3) == 0)
      add({run.high - width, run.high}, {at, at + width + tech_.even(wire_length() / 2)});
  }

  void add(const Interval& run, const Interval& across) {
    const Box box = Box::along(along_, run, across);
    const auto is_too_near = [&](const Shape& shape) {
      return shape.layer == layer_ && shape.box.closer_than(tech_[layer_].space, box);
    };
    if (box.thickness() >= tech_[layer_].width &&
        std::none_of(shapes_.begin(), shapes_.begin() + static_cast<ptrdiff_t>(before_), is_too_near))
      shapes_.push_back({layer_, box, NetId(0)});
  }

  void add_vias(double share) {
    constexpr Length largest_field = 3000;
    const size_t wires = shapes_.size();
    for (size_t i = 0; i < wires; ++i) {
      if (shapes_[i].layer == tech_.stack.back()) continue;
      const Cut& cut = tech_.cut(tech_.cut_above(shapes_[i].layer));
      for (size_t j = i + 1; j < wires; ++j) {
        if (shapes_[j].layer != cut.upper || !shapes_[i].box.overlaps(shapes_[j].box) ||
            random_.fraction() > share)
          continue;
        Box field = shapes_[i].box.grown(-cut.below.side).common(shapes_[j].box.grown(-cut.above.side));
        field = field.common(
            {{field.x.low, field.x.low + largest_field}, {field.y.low, field.y.low + largest_field}});
        if (field.thickness() < cut.size) continue;
        const CutArray array(cut, field, tech_.grid);
        for (int64_t k = 0; k < array.count(); ++k)
          shapes_.push_back({cut.layer, array.at(k % array.columns, k / array.columns), NetId(0)});
      }
    }
  }

  const Technology& tech_;
  SeededRandom& random_;
  std::vector<Shape> shapes_;
  Length side_;
  LayerId layer_ = no_layer;
  Axis along_ = Axis::x;
  size_t before_ = 0;  ///< The shapes that are no part of the present figure.
};

}  // namespace

double random_between(double least, double most, SeededRandom& random) {
  return least * std::pow(most / least, random.fraction());
}

std::vector<Shape> random_wiring(const Technology& tech, SeededRandom& random) {
  return WiringMaker(tech, random).make();
}

}  // namespace cairo
