// The floating random walk of Le Coz and Iverson (1992), from each point to the surface of the largest empty
// cube round it.
#include "physics/field/field_space.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>

namespace cairo {
namespace {

/// A walk this near to a solid has reached it.
constexpr double contact_um = 2e-4;
/// A cube that stops at an interface is quicker than one that crosses it, so it may be this much smaller.
constexpr double least_uniform_share = 0.7;

BoxIndex plans_of(const std::vector<Solid>& solids) {
  std::vector<Box> plans;
  plans.reserve(solids.size());
  for (const Solid& solid : solids) plans.push_back(solid.block.plan());
  return BoxIndex(std::move(plans));
}

Point3 moved(const Point3& point, double step, const Point3& steps) {
  return {point[0] + step * steps[0], point[1] + step * steps[1], point[2] + step * steps[2]};
}

/// A point anywhere on a cube of half side 1.
Point3 draw_exit(const CubeExits& exits, uint64_t bits) {
  constexpr Point3 x{1, 0, 0};
  constexpr Point3 y{0, 1, 0};
  constexpr Point3 z{0, 0, 1};
  static constexpr std::array<std::array<Point3, 3>, 6> faces{
      {{x, y, z}, {y, z, x}, {z, x, y}, {{{-1, 0, 0}, y, z}}, {{{0, -1, 0}, z, x}}, {{{0, 0, -1}, x, y}}}};
  // The top 20 bits choose one of six faces, and the rest a place on it.
  const uint64_t face = (bits >> 44U) * 6 >> 20U;
  const auto [u, v] = exits.draw(bits);
  const auto& [normal, first, second] = faces[face];
  return moved(moved(normal, u, first), v, second);
}

/// The move to a plane of the lattice spreads walks in z, with a mean variance of a sixth of a step squared.
/// The same spread in x and y makes that a step like any other.
double sideways_spread(uint64_t bit) {
  return static_cast<double>(static_cast<int>(bit & 1U) * 2 - 1) * 0.40825;
}

Point3 layered_exit(const LayeredCubes& cubes, const Point3& point, double distance, size_t interface,
                    uint64_t bits) {
  const double chance = static_cast<double>(static_cast<int>(bits >> 44U)) * 0x1p-20;
  const LayeredCubes::Placed placed = cubes.place(point[z_axis], distance, interface, chance);
  const Point3 exit = placed.cube->walk.draw(bits);
  return moved({point[0], point[1], placed.centre_z}, placed.step,
               {exit[0] + sideways_spread(bits >> 42U), exit[1] + sideways_spread(bits >> 43U), exit[2]});
}

}  // namespace

FieldSpace::FieldSpace(const std::vector<Solid>& solids, const std::vector<Dielectric>& dielectrics)
    : solids_(solids),
      plans_(plans_of(solids)),
      nearest_(solids),
      stack_(dielectrics),
      layered_(stack_),
      uniform_(DielectricStack({}), 0, 1) {}

std::vector<const Solid*> FieldSpace::ends_of_walks(std::vector<Point3> points, SeededRandom& random) const {
  struct Step {
    uint32_t walk = 0;
    uint32_t interface = 0;
    double half_side = 0;
  };
  std::vector<const Solid*> ends(points.size());
  std::vector<uint32_t> going(points.size());
  std::iota(going.begin(), going.end(), 0U);
  std::vector<NearestSolid::Leaf> leaves(points.size());
  std::vector<Step> uniform(points.size());
  std::vector<Step> layered(points.size());
  for (size_t count = points.size(); count > 0;) {
    for (size_t i = 0; i < count; ++i) leaves[i] = nearest_.leaf_at(points[going[i]]);
    // The walks are sorted by their next step with no branch, since none could be predicted.
    size_t uniform_count = 0;
    size_t layered_count = 0;
    for (size_t i = 0; i < count; ++i) {
      const uint32_t walk = going[i];
      const NearestSolid::Found found = nearest_.find(points[walk], leaves[i]);
      ends[walk] = found.solid;
      const auto interface = static_cast<uint32_t>(stack_.nearest(points[walk][z_axis]));
      const double apart = std::abs(points[walk][z_axis] - stack_.interfaces()[interface].z);
      const auto goes_on = static_cast<size_t>(found.distance >= contact_um);
      const auto is_uniform = static_cast<size_t>(apart >= least_uniform_share * found.distance);
      uniform[uniform_count] = {walk, interface, std::min(found.distance, apart)};
      layered[layered_count] = {walk, interface, found.distance};
      uniform_count += goes_on & is_uniform;
      layered_count += goes_on & (1 - is_uniform);
    }
    count = 0;
    for (const Step& step : std::span(uniform.data(), uniform_count)) {
      points[step.walk] = moved(points[step.walk], step.half_side, draw_exit(exits_, random.next()));
      going[count++] = step.walk;
    }
    for (const Step& step : std::span(layered.data(), layered_count)) {
      points[step.walk] =
          layered_exit(layered_, points[step.walk], step.half_side, step.interface, random.next());
      going[count++] = step.walk;
    }
  }
  return ends;
}

FieldSpace::Probe FieldSpace::draw_probe(const Point3& point, size_t axis, double clearance,
                                         SeededRandom& random) const {
  const size_t interface = stack_.nearest(point[z_axis]);
  const double apart = std::abs(point[z_axis] - stack_.interfaces()[interface].z);
  const bool is_uniform = apart >= least_uniform_share * clearance;
  const LayeredCubes::Placed placed =
      is_uniform ? LayeredCubes::Placed{&uniform_, point[z_axis], std::min(clearance, apart) / lattice_half}
                 : layered_.place(point[z_axis], clearance, interface, random.fraction());
  const LatticeCube& cube = *placed.cube;
  const bool is_upright = axis == z_axis;
  const LatticeExits& forwards = is_upright ? cube.upwards : cube.sideways;
  Point3 ahead = forwards.draw(random.next());
  Point3 behind = ahead;
  if (is_upright) {
    behind = cube.downwards.draw(random.next());
  } else {
    ahead[0] = std::abs(ahead[0]);
    behind[0] = -ahead[0];
    std::swap(ahead[0], ahead[axis]);
    std::swap(behind[0], behind[axis]);
  }
  const double permittivity =
      is_upright && !is_uniform ? cube.permittivity_upwards : stack_.permittivity_at(point[z_axis]);
  const Point3 centre{point[0], point[1], placed.centre_z};
  return {centre, moved(centre, placed.step, ahead), moved(centre, placed.step, behind),
          permittivity * forwards.mass() / (2 * placed.step)};
}

}  // namespace cairo
