#pragma once

#include <array>
#include <string_view>

#include "core/geometry/box.hpp"

namespace cairo {

/// As in GDSII: first negate y if `reflected`, then turn anticlockwise by quarters.
struct Orientation {
  int quarters = 0;
  bool reflected = false;

  bool operator==(const Orientation&) const = default;

  static constexpr Orientation flip_x() { return {2, true}; }
  static constexpr Orientation from_index(size_t index) { return {static_cast<int>(index % 4), index >= 4}; }
  constexpr size_t index() const { return static_cast<size_t>(quarters) + (reflected ? 4 : 0); }

  constexpr bool swaps_axes() const { return quarters % 2 == 1; }
  /// `inner` first, then this.
  constexpr Orientation after(const Orientation& inner) const {
    return {(quarters + (reflected ? 4 - inner.quarters : inner.quarters)) % 4, reflected != inner.reflected};
  }
  constexpr Point operator()(Point p) const {
    if (reflected) p.y = -p.y;
    switch (quarters) {
      case 1: return {-p.y, p.x};
      case 2: return {-p.x, -p.y};
      case 3: return {p.y, -p.x};
      default: return p;
    }
  }
  constexpr Side operator()(Side side) const {
    const Side start = reflected && axis_of(side) == Axis::y ? opposite(side) : side;
    return static_cast<Side>((static_cast<int>(start) + quarters) % 4);
  }
};

/// By `Orientation::index()`. flip_x swaps left and right; flip_y swaps top and bottom.
inline constexpr std::array<std::string_view, 8> orientation_names{
    "r0", "r90", "r180", "r270", "flip_y", "flip_y_r90", "flip_x", "flip_x_r90"};

/// Turns about the origin, and then shifts.
struct Transform {
  Orientation orientation;
  Point offset;

  constexpr Point operator()(Point p) const {
    const Point turned = orientation(p);
    return {turned.x + offset.x, turned.y + offset.y};
  }
  constexpr Box operator()(const Box& box) const {
    const Point a = (*this)(Point{box.x.low, box.y.low});
    const Point b = (*this)(Point{box.x.high, box.y.high});
    return {Interval::between(a.x, b.x), Interval::between(a.y, b.y)};
  }
  constexpr Transform inverse() const {
    const Orientation back =
        orientation.reflected ? orientation : Orientation{(4 - orientation.quarters) % 4};
    return {back, back(Point{-offset.x, -offset.y})};
  }
  /// `inner` first, then this.
  constexpr Transform after(const Transform& inner) const {
    return {orientation.after(inner.orientation), (*this)(inner.offset)};
  }
};

}  // namespace cairo
