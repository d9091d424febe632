// The density is the cube's surface Green's function, a double Fourier series (Le Coz and Iverson 1992).
#include "physics/field/cube_exits.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace cairo {
namespace {

/// For each cell of a quarter face, a multiple of its chance.
std::vector<double> relative_chances(size_t side) {
  constexpr int highest_mode = 15;
  constexpr double quarter_turn = std::numbers::pi / 2;
  const auto integral = [side](int mode, size_t cell) {
    const double step = mode * quarter_turn / static_cast<double>(side);
    return (std::sin(step * static_cast<double>(cell + 1)) - std::sin(step * static_cast<double>(cell))) /
           mode;
  };
  std::vector<double> chances(side * side);
  for (int m = 1; m <= highest_mode; m += 2) {
    for (int n = 1; n <= highest_mode; n += 2) {
      const double amplitude = 1 / std::cosh(quarter_turn * std::hypot(m, n));
      for (size_t row = 0; row < side; ++row) {
        const double of_row = amplitude * integral(n, row);
        for (size_t column = 0; column < side; ++column)
          chances[row * side + column] += of_row * integral(m, column);
      }
    }
  }
  return chances;
}

}  // namespace

const CubeExits& CubeExits::shared() {
  static const CubeExits exits;
  return exits;
}

CubeExits::CubeExits() { std::ranges::copy(alias_table(relative_chances(side)), entries_.begin()); }

}  // namespace cairo
