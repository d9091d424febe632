#pragma once

#include <cmath>
#include <cstddef>

// Builds a function, with all that it calls, once more for processors with 256-bit vectors. That needs
// inlining, since the two builds pass vectors differently.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__AVX2__) && !defined(__NO_INLINE__)
#define CAIRO_WIDE_VECTORS __attribute__((target_clones("avx2", "default"), flatten))
#else
#define CAIRO_WIDE_VECTORS
#endif

namespace cairo {

/// Eight numbers that are worked on together. Each lane's arithmetic is that of a plain float, so the results
/// do not depend on the processor's vector width.
struct alignas(32) Lanes {
  static constexpr size_t count = 8;
  using Vector = float __attribute__((vector_size(count * sizeof(float))));

  Vector values{};

  /// As a shuffle, since a function that is built twice would otherwise fill the lanes one by one.
  static Lanes all(float value) {
    using Narrow = float __attribute__((vector_size(4 * sizeof(float))));
    const Narrow four{value, value, value, value};
    return {__builtin_shufflevector(four, four, 0, 0, 0, 0, 0, 0, 0, 0)};
  }
  /// One in a single lane, and zero in the rest.
  static Lanes only(float lane) {
    return {Vector{0, 1, 2, 3, 4, 5, 6, 7} == lane ? all(1).values : Vector{}};
  }

  float operator[](size_t lane) const { return values[lane]; }
  void set(size_t lane, float value) { values[lane] = value; }
  float sum() const {
    return ((values[0] + values[4]) + (values[2] + values[6])) +
           ((values[1] + values[5]) + (values[3] + values[7]));
  }

  Lanes& operator+=(const Lanes& b) {
    values += b.values;
    return *this;
  }
  friend Lanes operator+(const Lanes& a, const Lanes& b) { return {a.values + b.values}; }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return {a.values - b.values}; }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return {a.values * b.values}; }
  friend Lanes operator/(const Lanes& a, const Lanes& b) { return {a.values / b.values}; }
  friend Lanes operator*(const Lanes& a, float b) { return a * all(b); }
  friend Lanes operator+(const Lanes& a, float b) { return a + all(b); }
  friend Lanes max(const Lanes& a, const Lanes& b) { return {a.values > b.values ? a.values : b.values}; }
  friend Lanes min(const Lanes& a, const Lanes& b) { return {a.values < b.values ? a.values : b.values}; }
  friend Lanes sqrt(Lanes a) {
    for (size_t lane = 0; lane < count; ++lane) a.values[lane] = std::sqrt(a.values[lane]);
    return a;
  }
  /// `b` where `a` is above zero, and zero elsewhere.
  friend Lanes where_positive(const Lanes& a, const Lanes& b) { return {a.values > 0 ? b.values : Vector{}}; }
};

}  // namespace cairo
