#pragma once

#include <array>

#include "core/geometry/length.hpp"

namespace cairo {

/// x runs east, and y north.
enum class Axis { x, y };
/// The axis at right angles.
constexpr Axis other(Axis axis) { return axis == Axis::x ? Axis::y : Axis::x; }

/// Anticlockwise from the west.
enum class Side { west, south, east, north };
inline constexpr std::array<Side, 4> all_sides{Side::west, Side::south, Side::east, Side::north};
/// The side that faces this one across a box.
constexpr Side opposite(Side side) { return static_cast<Side>((static_cast<int>(side) + 2) % 4); }
/// The axis along which one leaves through this side.
constexpr Axis axis_of(Side side) { return side == Side::west || side == Side::east ? Axis::x : Axis::y; }
/// Whether the side has the greater coordinate.
constexpr bool is_high(Side side) { return side == Side::east || side == Side::north; }
/// West or south.
constexpr Side low_side(Axis axis) { return axis == Axis::x ? Side::west : Side::south; }
/// East or north.
constexpr Side high_side(Axis axis) { return opposite(low_side(axis)); }

/// One value for each side of a box.
template <class Value>
struct PerSide {
  std::array<Value, 4> values{};
  constexpr Value& operator[](Side side) { return values[static_cast<size_t>(side)]; }
  constexpr const Value& operator[](Side side) const { return values[static_cast<size_t>(side)]; }
};

/// A place, or a width and a height.
struct Point {
  Length x;
  Length y;

  bool operator==(const Point&) const = default;
  constexpr Length& operator[](Axis axis) { return axis == Axis::x ? x : y; }
  constexpr Length operator[](Axis axis) const { return axis == Axis::x ? x : y; }
  static constexpr Point along(Axis axis, Length on_axis, Length across) {
    return axis == Axis::x ? Point{on_axis, across} : Point{across, on_axis};
  }
};

/// A closed range. It is reversed when high < low.
struct Interval {
  Length low;
  Length high;

  bool operator==(const Interval&) const = default;
  static constexpr Interval around(Length centre, Length size) {
    return {centre - size / 2, centre + size / 2};
  }
  static constexpr Interval between(Length a, Length b) { return {min(a, b), max(a, b)}; }

  constexpr Length size() const { return high - low; }
  constexpr Length centre() const { return (low + high) / 2; }
  constexpr bool contains(Length at) const { return low <= at && at <= high; }
  constexpr bool contains(const Interval& inner) const { return low <= inner.low && inner.high <= high; }
  constexpr Length nearest(Length at) const { return max(low, min(high, at)); }
  constexpr Interval grown(Length by) const { return {low - by, high + by}; }
  constexpr Interval shifted(Length by) const { return {low + by, high + by}; }
  constexpr Interval hull(const Interval& b) const { return {min(low, b.low), max(high, b.high)}; }
  /// Reversed when the two are apart, and then minus its size is the gap.
  constexpr Interval common(const Interval& b) const { return {max(low, b.low), min(high, b.high)}; }
  /// Grown at both ends, by whole `grid` steps, until it is at least `size` long.
  constexpr Interval at_least(Length wanted, Length grid) const {
    return grown(round_up(max(0, wanted - size()), 2 * grid) / 2);
  }
};

/// An upright rectangle. `Box::none()` holds nothing and is neutral in `hull`.
struct Box {
  Interval x;
  Interval y;

  bool operator==(const Box&) const = default;
  static constexpr Box none() {
    constexpr Length far = int64_t{1} << 60U;
    return {{far, -far}, {far, -far}};
  }
  static constexpr Box at(Point p) { return {{p.x, p.x}, {p.y, p.y}}; }
  static constexpr Box along(Axis axis, Interval on_axis, Interval across) {
    return axis == Axis::x ? Box{on_axis, across} : Box{across, on_axis};
  }

  constexpr Interval& operator[](Axis axis) { return axis == Axis::x ? x : y; }
  constexpr const Interval& operator[](Axis axis) const { return axis == Axis::x ? x : y; }
  constexpr Length& edge(Side side) {
    return is_high(side) ? (*this)[axis_of(side)].high : (*this)[axis_of(side)].low;
  }
  constexpr Length edge(Side side) const {
    return is_high(side) ? (*this)[axis_of(side)].high : (*this)[axis_of(side)].low;
  }

  constexpr Length width() const { return x.size(); }
  constexpr Length height() const { return y.size(); }
  constexpr Length thickness() const { return min(width(), height()); }
  constexpr Axis long_axis() const { return height() > width() ? Axis::y : Axis::x; }
  constexpr Point centre() const { return {x.centre(), y.centre()}; }
  constexpr bool has_area() const { return x.low < x.high && y.low < y.high; }
  constexpr Area area() const { return width().nm() * height().nm(); }

  constexpr Box grown(Length by) const { return {x.grown(by), y.grown(by)}; }
  constexpr Box grown(Length by_x, Length by_y) const { return {x.grown(by_x), y.grown(by_y)}; }
  constexpr Box grown(const PerSide<Length>& by) const {
    return {{x.low - by[Side::west], x.high + by[Side::east]},
            {y.low - by[Side::south], y.high + by[Side::north]}};
  }
  constexpr Box shifted(Point by) const { return {x.shifted(by.x), y.shifted(by.y)}; }
  constexpr Box hull(const Box& b) const { return {x.hull(b.x), y.hull(b.y)}; }
  constexpr Box common(const Box& b) const { return {x.common(b.x), y.common(b.y)}; }

  constexpr bool contains(Point p) const { return x.contains(p.x) && y.contains(p.y); }
  constexpr bool contains(const Box& inner) const { return x.contains(inner.x) && y.contains(inner.y); }
  /// They share area.
  constexpr bool overlaps(const Box& b) const {
    return x.low < b.x.high && b.x.low < x.high && y.low < b.y.high && b.y.low < y.high;
  }
  /// They share at least a point.
  constexpr bool touches(const Box& b) const {
    // One branch in place of four, since every search of an index turns on this.
    return max(x.low - b.x.high, b.x.low - x.high, y.low - b.y.high, b.y.low - y.high) <= 0;
  }
  /// They share area or a stretch of edge, so that as conductors they are joined.
  constexpr bool joins(const Box& b) const {
    return touches(b) && (common(b).width() > 0 || common(b).height() > 0);
  }
  /// The space between two boxes; along an axis where they overlap, the range that they share.
  constexpr Box gap_to(const Box& b) const {
    const Box shared = common(b);
    return {Interval::between(shared.x.low, shared.x.high), Interval::between(shared.y.low, shared.y.high)};
  }
  /// The distance along each axis; zero where they overlap.
  constexpr Point separation(const Box& b) const {
    return {max(0, -x.common(b.x).size()), max(0, -y.common(b.y).size())};
  }
  constexpr Length manhattan_distance(const Box& b) const { return separation(b).x + separation(b).y; }
  /// Nearer than `distance` in a straight line.
  constexpr bool closer_than(Length distance, const Box& b) const {
    const Point d = separation(b);
    return d.x < distance && d.y < distance &&
           d.x.nm() * d.x.nm() + d.y.nm() * d.y.nm() < distance.nm() * distance.nm();
  }
};

}  // namespace cairo
