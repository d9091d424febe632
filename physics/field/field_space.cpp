// The floating random walk of Le Coz and Iverson (1992), from cube to cube. No cube crosses an interface
// unless it is centred on it, where the two halves' chances are as their permittivities. So layers need no
// tables and add no error.
#include "physics/field/field_space.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

namespace cairo {
namespace {

/// A walk this near to a solid has reached it.
constexpr double contact_um = 2e-5;
/// A point this near to an interface differs from it by rounding alone.
constexpr double rounding_um = 1e-9;

BoxIndex plans_of(const std::vector<Solid>& solids) {
  std::vector<Box> plans;
  plans.reserve(solids.size());
  for (const Solid& solid : solids) plans.push_back(solid.block.plan());
  return BoxIndex(std::move(plans));
}

/// A unit vector, drawn in proportion to its component along `axis`.
Point3 cosine_direction(size_t axis, SeededRandom& random) {
  for (;;) {
    const double u = 2 * random.fraction() - 1;
    const double v = 2 * random.fraction() - 1;
    if (u * u + v * v >= 1) continue;
    Point3 direction{};
    direction[axis] = std::sqrt(1 - u * u - v * v);
    direction[(axis + 1) % 3] = u;
    direction[(axis + 2) % 3] = v;
    return direction;
  }
}

/// What a direction weighs in the level gradient at `height` over an interface through a unit ball's centre,
/// as against that at the centre in a vacuum. It is the derivative of Poisson's kernel and of its image.
double weight_off_centre(const DielectricStack::Interface& interface, double height, double direction_z) {
  const auto kernel = [height](double z) {
    const double squared = 1 - 2 * height * z + height * height;
    return (1 - height * height) / (squared * squared * std::sqrt(squared));
  };
  const bool is_above = height >= 0;
  const double own = is_above ? interface.above : interface.below;
  const double reflection = 2 * own / (interface.above + interface.below) - 1;
  if ((direction_z >= 0) != is_above) return own * (1 - reflection) * kernel(direction_z);
  return own * (kernel(direction_z) + reflection * kernel(-direction_z));
}

}  // namespace

FieldSpace::FieldSpace(const std::vector<Solid>& solids, const std::vector<Dielectric>& dielectrics)
    : solids_(solids), plans_(plans_of(solids)), nearest_(solids), stack_(dielectrics) {}

const Solid& FieldSpace::end_of_walk(Point3 point, SeededRandom& random) const {
  for (;;) {
    const NearestSolid::Found found = nearest_.find(point);
    if (found.distance < contact_um) return *found.solid;

    // The top 20 bits choose one of six faces, and the rest a place on it.
    const uint64_t bits = random.next();
    const uint64_t face = (bits >> 44U) * 6 >> 20U;
    const auto [u, v] = exits_.draw(bits);
    const double outwards = static_cast<double>(face & 1U) * 2 - 1;
    const std::array<double, 5> turned{u, v, outwards, u, v};
    const double* step = &turned[face / 2];

    const DielectricStack::Interface& interface = stack_.nearest(point[z_axis]);
    const double apart = std::abs(point[z_axis] - interface.z);
    const bool is_on_it = apart < rounding_um;
    const double half_side = std::min(found.distance, is_on_it ? interface.clearance : apart);
    double rise = step[z_axis];
    if (is_on_it)
      rise = std::copysign(rise, interface.above - random.fraction() * (interface.above + interface.below));
    point = {point[0] + half_side * step[0], point[1] + half_side * step[1], point[2] + half_side * rise};
  }
}

FieldSpace::Ball FieldSpace::ball_at(const Point3& point, size_t axis) const {
  // Further from the centre, the weights of the directions differ too much.
  constexpr double most_off_centre = 0.35;
  const DielectricStack::Interface& interface = stack_.nearest(point[z_axis]);
  const double apart = std::abs(point[z_axis] - interface.z);
  const double distance = nearest_.find(point).distance;
  if (apart < (axis == z_axis ? rounding_um : distance)) {
    const Point3 foot{point[0], point[1], interface.z};
    const double radius = std::min(nearest_.find(foot).distance, interface.clearance);
    if (apart < most_off_centre * radius) return {foot, radius, &interface};
  }
  return {point, std::min(distance, apart)};
}

FieldSpace::Probe FieldSpace::draw_probe(const Point3& point, size_t axis, const Ball& ball,
                                         SeededRandom& random) const {
  const Point3 direction = cosine_direction(axis, random);
  Probe probe{ball.centre, ball.centre, 0.75 / ball.radius};
  for (size_t i = 0; i < 3; ++i) {
    probe.ahead[i] += ball.radius * direction[i];
    probe.behind[i] += ball.radius * (i == axis ? -direction[i] : direction[i]);
  }
  if (ball.interface == nullptr) {
    probe.weight *= stack_.permittivity_at(point[z_axis]);
  } else if (axis == z_axis) {
    probe.weight *= 2 / (1 / ball.interface->above + 1 / ball.interface->below);
  } else {
    const double height = (point[z_axis] - ball.centre[z_axis]) / ball.radius;
    probe.weight *= weight_off_centre(*ball.interface, height, direction[z_axis]);
  }
  return probe;
}

}  // namespace cairo
