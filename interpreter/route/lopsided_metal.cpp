#include "interpreter/route/lopsided_metal.hpp"

#include <algorithm>

#include "core/geometry/box_index.hpp"

namespace cairo {
namespace {

bool overlaps_a_terminal(const Shape& shape, const NetGoal& net) {
  return std::ranges::any_of(net.terminals, [&](const Patches& terminal) {
    return std::ranges::any_of(terminal, [&](const Patch& patch) {
      return patch.layer == shape.layer && patch.box.overlaps(shape.box);
    });
  });
}

}  // namespace

std::vector<bool> find_lopsided_metal(const RoutingProblem& problem) {
  std::vector<bool> is_lopsided(problem.metal.size());
  if (!problem.axis) return is_lopsided;
  std::vector<Shape> paired;
  std::vector<size_t> positions;
  for (size_t i = 0; i < problem.metal.size(); ++i) {
    const Shape& shape = problem.metal[i];
    if (!problem.nets.has(shape.net) || !problem.net(shape.net).is_paired) continue;
    paired.push_back(shape);
    positions.push_back(i);
  }
  const BoxIndex index = index_of(paired);
  std::vector<Box> bare;
  for (size_t i = 0; i < paired.size(); ++i) {
    const Shape& shape = paired[i];
    const NetGoal& net = problem.net(shape.net);
    bare = {shape.box};
    index.touching(reflected(shape.box, *problem.axis), [&](size_t j) {
      if (paired[j].net == net.mirror && paired[j].layer == shape.layer)
        subtract(bare, reflected(paired[j].box, *problem.axis));
    });
    is_lopsided[positions[i]] = !bare.empty() && !overlaps_a_terminal(shape, net);
  }
  return is_lopsided;
}

}  // namespace cairo
