#pragma once

#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>

namespace cairo {

/// Whole nanometres. Integers convert to it; floating-point values, such as farads, do not.
class Length {
 public:
  constexpr Length() = default;
  template <std::integral Integer>
  constexpr Length(Integer nanometres) : nm_(static_cast<int64_t>(nanometres)) {}

  static Length from_um(double micrometres) { return std::llround(micrometres * 1e3); }
  static Length from_metres(double metres) { return std::llround(metres * 1e9); }

  constexpr int64_t nm() const { return nm_; }
  constexpr double um() const { return static_cast<double>(nm_) / 1e3; }
  constexpr double metres() const { return static_cast<double>(nm_) / 1e9; }

  friend constexpr auto operator<=>(const Length&, const Length&) = default;
  friend constexpr Length operator+(Length a, Length b) { return a.nm_ + b.nm_; }
  friend constexpr Length operator-(Length a, Length b) { return a.nm_ - b.nm_; }
  constexpr Length operator-() const { return -nm_; }
  constexpr Length& operator+=(Length other) { return *this = *this + other; }
  constexpr Length& operator-=(Length other) { return *this = *this - other; }

  template <std::integral Integer>
  friend constexpr Length operator*(Integer factor, Length a) {
    return static_cast<int64_t>(factor) * a.nm_;
  }
  template <std::integral Integer>
  friend constexpr Length operator/(Length a, Integer divisor) {
    return a.nm_ / static_cast<int64_t>(divisor);
  }

 private:
  int64_t nm_ = 0;
};

/// Square nanometres.
using Area = int64_t;

/// As the standard ones, but integers convert.
constexpr Length abs(Length a) { return a < 0 ? -a : a; }
constexpr Length min(Length a, Length b) { return b < a ? b : a; }
constexpr Length max(Length a, Length b) { return a < b ? b : a; }
template <class... Rest>
constexpr Length max(Length a, Length b, Length c, Rest... rest) {
  return max(max(a, b), c, rest...);
}

/// How many whole `step`s fit in `a`, rounded towards minus infinity.
constexpr int64_t steps_in(Length a, Length step) {
  return a.nm() / step.nm() - (a.nm() % step.nm() < 0 ? 1 : 0);
}
/// To a multiple of `step`. Down is towards minus infinity, and a half goes up.
constexpr Length round_down(Length a, Length step) { return steps_in(a, step) * step; }
constexpr Length round_up(Length a, Length step) { return -round_down(-a, step); }
constexpr Length round_to(Length a, Length step) { return round_down(a + step / 2, step); }

/// No size or coordinate that a user gives may exceed this, which keeps every product in range.
constexpr Length largest_length = 100'000'000;

}  // namespace cairo
