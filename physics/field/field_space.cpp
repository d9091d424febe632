// The floating random walk of Le Coz and Iverson (1992), from each point to the surface of the largest empty
// cube round it.
#include "physics/field/field_space.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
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
  // The top 20 bits choose one of six faces, and the rest a place on it.
  const uint64_t face = (bits >> 44U) * 6 >> 20U;
  const auto [u, v] = exits.draw(bits);
  const double outwards = static_cast<double>(static_cast<int>(face & 1U) * 2 - 1);
  const std::array<double, 5> turned{u, v, outwards, u, v};
  return {turned[face / 2], turned[face / 2 + 1], turned[face / 2 + 2]};
}

/// The move to a plane of the lattice spreads walks in z, with a mean variance of a sixth of a step squared.
/// The same spread in x and y makes that a step like any other.
double sideways_spread(uint64_t bit) {
  return static_cast<double>(static_cast<int>(bit & 1U) * 2 - 1) * 0.40825;
}

}  // namespace

FieldSpace::FieldSpace(const std::vector<Solid>& solids, const std::vector<Dielectric>& dielectrics)
    : solids_(solids),
      plans_(plans_of(solids)),
      nearest_(solids),
      stack_(dielectrics),
      layered_(stack_),
      uniform_(DielectricStack({}), 0, 1) {}

const Solid& FieldSpace::end_of_walk(Point3 point, SeededRandom& random) const {
  for (;;) {
    const NearestSolid::Found found = nearest_.find(point);
    if (found.distance < contact_um) return *found.solid;
    const uint64_t bits = random.next();
    const size_t interface = stack_.nearest(point[z_axis]);
    const double apart = std::abs(point[z_axis] - stack_.interfaces()[interface].z);
    if (apart >= least_uniform_share * found.distance) {
      point = moved(point, std::min(found.distance, apart), draw_exit(exits_, bits));
      continue;
    }
    const double chance = static_cast<double>(static_cast<int>(bits >> 44U)) * 0x1p-20;
    const LayeredCubes::Placed placed = layered_.place(point[z_axis], found.distance, interface, chance);
    const Point3 exit = placed.cube->walk.draw(bits);
    point = moved({point[0], point[1], placed.centre_z}, placed.step,
                  {exit[0] + sideways_spread(bits >> 42U), exit[1] + sideways_spread(bits >> 43U), exit[2]});
  }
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
