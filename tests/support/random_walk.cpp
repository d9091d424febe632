// Walk on spheres (Muller 1956). The charge that a conductor induces on a net's wiring is the flux through a
// surface round that wiring, and the field at a point of the surface follows from where two walks end that
// start on opposite sides of it.
#include "support/random_walk.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <random>

#include "core/geometry/box_index.hpp"
#include "support/solids.hpp"

namespace cairo::testing {
namespace {

/// A walk ends this near to a conductor.
constexpr double contact_um = 5e-4;
constexpr double vacuum_ff_per_um = 8.854e-3;

/// The faces of one net's wiring, each moved out a little. Parts inside other moved solids do not count.
class Surface {
 public:
  struct Face {
    const Solid* solid;
    size_t block;
    size_t axis;
    double direction;
  };

  Surface(const std::vector<Solid>& solids, NetId net, const Technology& tech) {
    std::vector<Box> outlines;
    for (const Solid& solid : solids) {
      if (solid.net != net || !solid.is_wiring) continue;
      // Slightly unequal distances keep two faces from coinciding.
      const double distance =
          (tech.metal_number(solid.layer) > 0 ? 0.06 : 0.03) + 1e-8 * static_cast<double>(blocks_.size());
      const Block& block = blocks_.emplace_back(solid.block.grown(distance));
      outlines.push_back(Box::at(plan_of(block.low)).hull(Box::at(plan_of(block.high))).grown(1));
      for (size_t face = 0; face < 6; ++face) {
        const auto side = [&](size_t k) { return block.high[(face + k) % 3] - block.low[(face + k) % 3]; };
        faces_.push_back({&solid, blocks_.size() - 1, face % 3, face < 3 ? -1.0 : 1.0});
        areas_so_far_.push_back(area() + side(1) * side(2));
      }
    }
    outlines_ = BoxIndex(std::move(outlines));
  }

  double area() const { return areas_so_far_.empty() ? 0 : areas_so_far_.back(); }
  const Face& face_at(double share) const {
    return faces_[static_cast<size_t>(std::ranges::lower_bound(areas_so_far_, share * area()) -
                                      areas_so_far_.begin())];
  }

  std::optional<Vector> point_on(const Face& face, Vector shares) const {
    const Block& block = blocks_[face.block];
    shares[face.axis] = face.direction > 0 ? 1 : 0;
    Vector point{};
    for (size_t axis = 0; axis < 3; ++axis)
      point[axis] = std::lerp(block.low[axis], block.high[axis], shares[axis]);
    bool is_hidden = false;
    outlines_.touching(Box::at(plan_of(point)), [&](size_t i) {
      is_hidden = is_hidden || (i != face.block && blocks_[i].distance_to(point) == 0);
    });
    return is_hidden ? std::nullopt : std::optional(point);
  }

 private:
  static Point plan_of(const Vector& point) { return {Length::from_um(point[0]), Length::from_um(point[1])}; }

  std::vector<Block> blocks_;
  std::vector<Face> faces_;
  std::vector<double> areas_so_far_;
  BoxIndex outlines_;
};

class Walker {
 public:
  Walker(const FlatLayout& flat, const Technology& tech)
      : tech_(tech),
        solids_(solids_of(flat, tech)),
        nearest_(solids_),
        nets_(flat.nets.size()),
        variances_(flat.nets.size()) {}

  ByNet<WalkedCapacitance> run(int walks) {
    for (const NetId net : nets_.ids()) {
      const Surface surface(solids_, net, tech_);
      for (int i = 0; i < walks && surface.area() > 0; ++i)
        sample(surface, (i + uniform()) / walks, surface.area() / walks);
    }
    for (const NetId net : nets_.ids()) nets_[net].standard_error_ff = std::sqrt(variances_[net]);
    return nets_;
  }

 private:
  double uniform() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

  /// A unit vector whose component along `axis` is `height`.
  Vector direction(size_t axis, double height) {
    const double angle = 2 * std::numbers::pi * uniform();
    const double across = std::sqrt(1 - height * height);
    Vector result{};
    result[axis] = height;
    result[(axis + 1) % 3] = across * std::cos(angle);
    result[(axis + 2) % 3] = across * std::sin(angle);
    return result;
  }

  /// Null for the substrate.
  const Solid* end_of_walk(Vector point, Vector heading, double step) {
    for (;;) {
      for (size_t axis = 0; axis < 3; ++axis) point[axis] += step * heading[axis];
      const NearestSolid::Found found = nearest_.find(point);
      if (found.distance < contact_um) return found.solid;
      step = found.distance;
      heading = direction(2, 2 * uniform() - 1);
    }
  }

  double permittivity_at(LayerId layer) const {
    const auto cut = std::ranges::find(tech_.cuts, layer, &Cut::layer);
    if (cut == tech_.cuts.end()) return tech_[layer].permittivity;
    return tech_[tech_[cut->lower].level > 0 ? cut->lower : tech_.poly].permittivity;
  }

  void sample(const Surface& surface, double share, double area) {
    const Surface::Face& face = surface.face_at(share);
    const std::optional<Vector> point = surface.point_on(face, {uniform(), uniform(), uniform()});
    const double radius = point ? nearest_.find(*point).distance : 0;
    if (radius < 4 * contact_um) return;
    // With directions drawn in proportion to their cosine, the gradient is 3/4r times the difference.
    const Vector heading = direction(face.axis, face.direction * std::sqrt(uniform()));
    const double weight = vacuum_ff_per_um * permittivity_at(face.solid->layer) * area * 0.75 / radius;
    for (const double sign : {1.0, -1.0}) {
      const Solid* end = end_of_walk(*point, heading, sign * radius);
      if (end != nullptr && end->net != face.solid->net)
        nets_[face.solid->net].coupling_ff[end->net] += sign * weight;
      if (end != nullptr && (end->net == face.solid->net || (end->is_plate && face.solid->is_plate)))
        continue;
      add(face.solid->net, sign * weight);
      nets_[face.solid->net].by_layer_ff[tech_[face.solid->layer].name] += sign * weight;
      // No surface fits round a part of a device, so it gets its share from the wiring that faces it.
      if (end != nullptr && !end->is_wiring && end->net != no_net) add(end->net, sign * weight);
    }
  }

  void add(NetId net, double femtofarads) {
    nets_[net].total_ff += femtofarads;
    variances_[net] += femtofarads * femtofarads;
  }

  const Technology& tech_;
  std::vector<Solid> solids_;
  NearestSolid nearest_;
  ByNet<WalkedCapacitance> nets_;
  ByNet<double> variances_;
  std::mt19937_64 engine_;
};

}  // namespace

ByNet<WalkedCapacitance> walk_capacitances(const FlatLayout& flat, const Technology& tech,
                                           int walks_per_net) {
  return Walker(flat, tech).run(walks_per_net);
}

}  // namespace cairo::testing
