#include "physics/field/layered_cubes.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace cairo {
namespace {

/// Sizes keep the exponent of a double and the two bits after it, so there are four to an octave.
constexpr unsigned dropped_bits = 50;
constexpr uint64_t size_of_one = std::bit_cast<uint64_t>(1.0) >> dropped_bits;
/// Forty octaves reach from a layer of a nanometre to a cube of a kilometre.
constexpr uint64_t size_count = 160;
/// The most planes from the interface to a centre, since a size may be rounded down by a fifth.
constexpr int reach = lattice_half + 2;
constexpr size_t plane_count = 2 * reach + 1;

}  // namespace

LayeredCubes::LayeredCubes(const DielectricStack& stack)
    : stack_(stack), known_(stack.interfaces().size() * size_count * plane_count) {}

LayeredCubes::Placed LayeredCubes::place(double z, double distance, size_t interface, double chance) const {
  const DielectricStack::Interface& anchor = stack_.interfaces()[interface];
  // Up to this step, a cube holds no other interface, so one table serves all sizes.
  const double lone_step = anchor.clearance / (reach + lattice_half);
  const double most_step = distance * (1.0 / (lattice_half + 1));
  const uint64_t size =
      std::min(size_count - 1,
               (std::bit_cast<uint64_t>(std::max(1.0, most_step / lone_step)) >> dropped_bits) - size_of_one);
  const double table_step = lone_step * std::bit_cast<double>((size + size_of_one) << dropped_bits);
  const double step = std::min(most_step, table_step);

  // Counted from the lowest plane that the centre can have.
  const double position = std::clamp((z - anchor.z) / step + reach, 0.0, 2 * reach - 1e-9);
  auto plane = static_cast<size_t>(position);
  double upper_share = position - static_cast<double>(plane);
  const auto height_of = [&](size_t index, double by) {
    return anchor.z + (static_cast<double>(index) - reach) * by;
  };
  if (2 * step > anchor.clearance) {
    const double below = height_of(plane, step);
    upper_share = stack_.vacuum_thickness(below, z) / stack_.vacuum_thickness(below, below + step);
  }
  plane += chance < upper_share ? 1 : 0;

  std::atomic<const LatticeCube*>& known = known_[(interface * size_count + size) * plane_count + plane];
  const LatticeCube* cube = known.load(std::memory_order_acquire);
  if (cube == nullptr) {
    const std::lock_guard lock(mutex_);
    if (known.load() == nullptr)
      known = &cubes_.emplace_back(stack_, height_of(plane, table_step), table_step);
    cube = known.load();
  }
  return {cube, height_of(plane, step), step};
}

}  // namespace cairo
