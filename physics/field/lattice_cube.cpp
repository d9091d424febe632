// Tables for cubes with several dielectrics come from a lattice, as in Yu, Zhuang, Zhang, Hu and Liu (2013).
// Since the layers are flat, the lattice parts into sine waves in x and y and one tridiagonal system in z for
// each, so a table takes microseconds and is made for the very layers that its cube holds.
#include "physics/field/lattice_cube.hpp"

#include <cmath>
#include <cstddef>
#include <numbers>

#include "physics/field/alias_table.hpp"

namespace cairo {
namespace {

constexpr auto half = static_cast<size_t>(lattice_half);
/// The planes of the lattice, from the bottom face to the top one.
constexpr size_t planes = 2 * half + 1;
using Column = std::array<double, planes>;

struct Conductances {
  Column up{};     ///< From each plane to the next.
  Column level{};  ///< Between two nodes of each plane.
};

/// Each layer is shared between the two planes round it as the potential of an upright field is. The lattice
/// is then exact for fields up to the second order, wherever the interfaces lie.
Conductances conductances_of(const DielectricStack& stack, double centre_z, double step) {
  Conductances links;
  for (size_t plane = 0; plane + 1 < planes; ++plane) {
    const double bottom = centre_z + (static_cast<double>(plane) - lattice_half) * step;
    const double whole = stack.vacuum_thickness(bottom, bottom + step);
    links.up[plane] = step / whole;
    double passed = 0;
    stack.each_layer(bottom, bottom + step, [&](double thickness, double permittivity) {
      const double upper_share = (passed + thickness / permittivity / 2) / whole;
      links.level[plane] += permittivity * thickness / step * (1 - upper_share);
      links.level[plane + 1] += permittivity * thickness / step * upper_share;
      passed += thickness / permittivity;
    });
  }
  return links;
}

/// One wave along a level axis, from the centre outwards.
struct Wave {
  double eigenvalue = 0;
  std::array<double, half> values{};  ///< Times its share of the source, and the nodes that fold into each.
};
using Waves = std::array<Wave, half>;

/// For a source at the centre, or else for one a step ahead and its negative a step behind.
Waves waves_for(bool is_a_dipole) {
  Waves waves;
  for (size_t mode = 0; mode < half; ++mode) {
    const double angle =
        std::numbers::pi * static_cast<double>(2 * mode + (is_a_dipole ? 2 : 1)) / (2 * half);
    waves[mode].eigenvalue = 2 - 2 * std::cos(angle);
    for (size_t node = 0; node < half; ++node) {
      const double phase = angle * static_cast<double>(node);
      waves[mode].values[node] =
          (is_a_dipole ? 2 * std::sin(angle) * std::sin(phase) : (node > 0 ? 2 : 1) * std::cos(phase)) / half;
    }
  }
  return waves;
}

/// The Thomas algorithm, with both faces at zero.
Column solve_column(const Conductances& links, double eigenvalue, const Column& source) {
  Column ratio{};
  Column potential{};
  for (size_t plane = 1; plane + 1 < planes; ++plane) {
    const double below = links.up[plane - 1];
    const double inverse =
        1 / (below * (1 - ratio[plane - 1]) + links.up[plane] + eigenvalue * links.level[plane]);
    ratio[plane] = links.up[plane] * inverse;
    potential[plane] = (source[plane] + below * potential[plane - 1]) * inverse;
  }
  for (size_t plane = planes - 2; plane > 0; --plane) potential[plane] += ratio[plane] * potential[plane + 1];
  return potential;
}

struct Outflow {
  std::vector<LatticeExits::Node> nodes;
  std::vector<double> currents;

  void add(size_t x, size_t y, size_t plane, double current) {
    nodes.push_back({static_cast<int8_t>(x), static_cast<int8_t>(y),
                     static_cast<int8_t>(static_cast<int>(plane) - lattice_half)});
    currents.push_back(current);
  }
};

/// The current into each node of the surface, which is the chance that a walk from the source ends there.
Outflow outflow_of(const Conductances& links, const Waves& along_x, const Waves& along_y,
                   const Column& source) {
  // By the wave along x, and the node along y.
  std::array<std::array<Column, half>, half> partial{};
  for (size_t m = 0; m < half; ++m) {
    for (const Wave& wave : along_y) {
      const Column column = solve_column(links, along_x[m].eigenvalue + wave.eigenvalue, source);
      for (size_t y = 0; y < half; ++y) {
        for (size_t plane = 0; plane < planes; ++plane)
          partial[m][y][plane] += wave.values[y] * column[plane];
      }
    }
  }
  const auto potential = [&](size_t x, size_t y, size_t plane) {
    double sum = 0;
    for (size_t m = 0; m < half; ++m) sum += along_x[m].values[x] * partial[m][y][plane];
    return sum;
  };
  Outflow flow;
  for (size_t i = 0; i < half; ++i) {
    for (size_t y = 0; y < half; ++y) {
      flow.add(i, y, 0, links.up[0] * potential(i, y, 1));
      flow.add(i, y, planes - 1, links.up[planes - 2] * potential(i, y, planes - 2));
    }
    for (size_t plane = 1; plane + 1 < planes; ++plane) {
      flow.add(half, i, plane, links.level[plane] * potential(half - 1, i, plane));
      flow.add(i, half, plane, links.level[plane] * potential(i, half - 1, plane));
    }
  }
  return flow;
}

}  // namespace

LatticeExits::LatticeExits(const std::vector<Node>& nodes, const std::vector<double>& weights) {
  std::vector<Node> kept;
  std::vector<double> chances;
  for (size_t i = 0; i < nodes.size(); ++i) {
    if (weights[i] <= 0) continue;
    kept.push_back(nodes[i]);
    chances.push_back(weights[i]);
    mass_ += weights[i];
  }
  entries_.reserve(kept.size());
  for (const AliasEntry& entry : alias_table(chances))
    entries_.push_back({entry.threshold, {kept[entries_.size()], kept[entry.alias]}});
}

LatticeCube::LatticeCube(const DielectricStack& stack, double centre_z, double step) {
  static const Waves even = waves_for(false);
  static const Waves odd = waves_for(true);
  const Conductances links = conductances_of(stack, centre_z, step);
  Column source{};
  source[half] = 1;
  Outflow flow = outflow_of(links, even, even, source);
  walk = {flow.nodes, flow.currents};
  flow = outflow_of(links, odd, even, source);
  sideways = {flow.nodes, flow.currents};

  source[half] = 0;
  source[half + 1] = 1;
  source[half - 1] = -1;
  flow = outflow_of(links, even, even, source);
  upwards = {flow.nodes, flow.currents};
  for (double& current : flow.currents) current = -current;
  downwards = {flow.nodes, flow.currents};
  permittivity_upwards = 2 / (1 / links.up[half] + 1 / links.up[half - 1]);
}

}  // namespace cairo
