// The density is the cube's surface Green's function, a double Fourier series (Le Coz and Iverson 1992).
#include "physics/field/cube_exits.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

namespace cairo {
namespace {

/// For each cell of a quarter face, its chance times the number of cells.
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
  const double mean = std::accumulate(chances.begin(), chances.end(), 0.0) / static_cast<double>(side * side);
  for (double& chance : chances) chance /= mean;
  return chances;
}

}  // namespace

const CubeExits& CubeExits::shared() {
  static const CubeExits exits;
  return exits;
}

CubeExits::CubeExits() {
  std::vector<double> chances = relative_chances(side);
  std::vector<uint16_t> rare;
  std::vector<uint16_t> common;
  for (uint16_t cell = 0; cell < cell_count; ++cell) {
    entries_[cell].alias = cell;
    (chances[cell] < 1 ? rare : common).push_back(cell);
  }
  while (!rare.empty() && !common.empty()) {
    const uint16_t cell = rare.back();
    const uint16_t donor = common.back();
    rare.pop_back();
    entries_[cell] = {static_cast<uint16_t>(std::min(65535.0, std::round(65536 * chances[cell]))), donor};
    chances[donor] -= 1 - chances[cell];
    if (chances[donor] >= 1) continue;
    common.pop_back();
    rare.push_back(donor);
  }
}

}  // namespace cairo
