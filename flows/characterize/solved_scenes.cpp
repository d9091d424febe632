// A solution says more about the model the smaller its conductors are, so most scenes lose some of their
// vias, and each island that is left is solved as a conductor of its own.
#include "flows/characterize/solved_scenes.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "core/geometry/box_index.hpp"
#include "core/geometry/components.hpp"
#include "flows/characterize/scenes.hpp"
#include "interpreter/extract/field_problem.hpp"

namespace cairo {
namespace {

/// Takes out whole arrays of the cuts between metals, or everything below the metals.
void thin_out(Slabs& slabs, const Technology& tech, const ProcessSheets& sheets, SeededRandom& random) {
  const bool keeps_devices = random.below(5) != 0;
  const double dropped_share = std::min(1.0, 1.4 * random.fraction());
  const Slabs bars = merged(slabs, sheets.stack);
  for (size_t index = 0; index < slabs.size(); ++index) {
    const Sheet& sheet = sheets.stack.sheets[index];
    if (sheet.bottom_um < tech[tech.metal(1)].height_um) {
      if (!keeps_devices) slabs[index].clear();
    } else if (sheet.kind == Sheet::Kind::cut) {
      std::vector<Slab> dropped;
      std::ranges::copy_if(bars[index], std::back_inserter(dropped),
                           [&](const Slab&) { return random.fraction() < dropped_share; });
      const BoxIndex gone = index_of(dropped);
      std::erase_if(slabs[index], [&](const Slab& cut) { return gone.overlaps(cut.box); });
    }
  }
}

/// Makes each island a conductor, and returns the nets that they were on.
std::vector<int> number_islands(Slabs& slabs, const SheetStack& stack) {
  std::vector<Slab*> all;
  std::vector<Box> boxes;
  std::vector<const Sheet*> sheets;
  for (size_t index = 0; index < slabs.size(); ++index) {
    for (Slab& slab : slabs[index]) {
      if (slab.conductor == ground_conductor) continue;
      all.push_back(&slab);
      boxes.push_back(slab.box);
      sheets.push_back(&stack.sheets[index]);
    }
  }
  Links links;
  BoxIndex(std::move(boxes)).pairs_within(0, [&](size_t i, size_t j) {
    if (all[i]->conductor == all[j]->conductor && sheets[i]->bottom_um <= sheets[j]->top_um &&
        sheets[j]->bottom_um <= sheets[i]->top_um)
      links.emplace_back(i, j);
  });
  const std::vector<size_t> island = connected_components(all.size(), links);
  std::vector<int> nets;
  std::map<int, int> first_island;
  for (size_t i = 0; i < all.size(); ++i) {
    if (island[i] == nets.size())
      nets.push_back(first_island.try_emplace(all[i]->conductor, static_cast<int>(island[i])).first->second);
    all[i]->conductor = static_cast<int>(island[i]);
  }
  return nets;
}

SolvedScene solved_islands(Slabs slabs, const SheetStack& stack, uint64_t seed, double error) {
  constexpr int64_t most_samples = 400'000;
  SolvedScene scene{.nets = number_islands(slabs, stack)};
  scene.solution = solve_capacitances(
      field_problem(slabs, stack),
      {.error = error, .most_samples = most_samples, .seed = seed, .uses_all_cores = false});
  scene.slabs = merged(std::move(slabs), stack);
  return scene;
}

}  // namespace

SolvedScene solved_scene(const Input& technology, const Technology& tech, uint64_t number, double error) {
  SeededRandom random(SeededRandom(number).next());
  const ProcessSheets sheets(tech);
  const bool has_devices = number % 4 == 0;
  std::vector<Shape> shapes;
  constexpr int most_attempts = 8;
  for (int attempt = 0; has_devices && shapes.empty() && attempt < most_attempts; ++attempt)
    shapes = random_devices(technology, tech, random);
  const bool is_wiring = shapes.empty();
  Slabs slabs = slabs_of(is_wiring ? random_wiring(tech, random) : shapes, tech, sheets, no_net);
  if (!is_wiring) thin_out(slabs, tech, sheets, random);

  SolvedScene scene = solved_islands(std::move(slabs), sheets.stack, number, error);
  for (size_t i = 0; is_wiring && i < scene.nets.size(); ++i)
    scene.nets[i] = static_cast<int>(random.below(1 + scene.nets.size() / 2));
  return scene;
}

SolvedScene solved_array(const Input& technology, const Technology& tech, uint64_t number, double error) {
  SeededRandom random(SeededRandom(number).next());
  const ProcessSheets sheets(tech);
  return solved_islands(slabs_of(random_array(technology, tech, random), tech, sheets, no_net), sheets.stack,
                        number, error);
}

}  // namespace cairo
