#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "cairo_layout/data_files.hpp"
#include "formats/fit/fit_file.hpp"
#include "interpreter/extract/field_problem.hpp"
#include "physics/fit/slab_index.hpp"
#include "physics/fit/train.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

Technology with_its_fit(const Input& input) { return load_technology(input, technology_source(input)); }

Box random_box(Random& random, int range, int largest) {
  const Point corner{100 * random.between(0, range), 100 * random.between(0, range)};
  return Box{{0, 100 * random.between(1, largest)}, {0, 100 * random.between(1, largest)}}.shifted(corner);
}

/// Parallel wires on m1 and m3, and others across them on m2, each a conductor of its own.
Slabs woven_wires(const Technology& tech, Random& random) {
  const ProcessSheets sheets(tech);
  Slabs slabs(sheets.stack.sheets.size());
  int conductor = 0;
  for (int number = 1; number <= 3; ++number) {
    const Layer& layer = tech[tech.metal(number)];
    Length at;
    for (int wire = 0; wire < 4; ++wire, at += 2 * layer.width + random.between(1, 4) * layer.space) {
      const Interval run = Interval{0, 1000 * random.between(4, 9)}.shifted(-500 * random.between(0, 4));
      slabs[static_cast<size_t>(sheets.of_layer[tech.metal(number)])].push_back(
          {Box::along(tech.direction(tech.metal(number)), run, {at, at + 2 * layer.width}), conductor++});
    }
  }
  return slabs;
}

/// In femtofarads, by conductor.
std::vector<double> estimated_totals(const Slabs& slabs, const CapacitanceFit& fit) {
  std::vector<double> totals(IndexedSlabs(slabs).conductors);
  for (const auto& found : estimate_capacitances(slabs, fit).couplings) {
    for (const int conductor : {found.conductor, found.other}) {
      if (conductor != ground_conductor) totals[static_cast<size_t>(conductor)] += found.attofarads / 1e3;
    }
  }
  return totals;
}

}  // namespace

TEST_CASE("merged slabs are the same however a conductor is cut into boxes") {
  const SheetStack stack{.sheets = {{Sheet::Kind::wire}}};
  const auto boxes_of = [&](const std::vector<Slab>& slabs) {
    const Slabs result = merged({slabs}, stack);
    std::vector<Box> boxes;
    for (const Slab& slab : result[0]) boxes.push_back(slab.box);
    std::ranges::sort(boxes, {}, [](const Box& box) { return std::pair(box.y.low, box.x.low); });
    return boxes;
  };
  Random random(5);
  for (int round = 0; round < case_count(50); ++round) {
    std::vector<Slab> whole;
    std::vector<Slab> halved;
    std::vector<Box> drawn;
    for (int i = 0; i < 12; ++i) {
      const Box box = drawn.emplace_back(random_box(random, 20, 8));
      const Axis axis = random.chance(50) ? Axis::x : Axis::y;
      whole.push_back({box, 0});
      for (const Length end : {box[axis].low, box[axis].high})
        halved.push_back({Box::along(axis, Interval::between(end, box[axis].centre()), box[other(axis)]), 0});
    }
    const std::vector<Box> boxes = boxes_of(whole);
    CHECK(boxes == boxes_of(halved));
    Area area = 0;
    for (const Box& box : boxes) area += box.area();
    CHECK(area == union_area(drawn));
  }
}

TEST_CASE("an array of cuts merges into the bar round it") {
  const SheetStack stack{.sheets = {{.kind = Sheet::Kind::cut, .space = 170}}};
  const Box cut{{0, 150}, {0, 150}};
  const Slabs bars = merged({{{cut, 0}, {cut.shifted({320, 0}), 0}, {cut.shifted({2000, 0}), 0}}}, stack);
  REQUIRE(bars[0].size() == 2);
  CHECK(bars[0][0].box == Box{{0, 470}, {0, 150}});
}

TEST_CASE("an index of slabs finds each that overlaps a window once") {
  Random random(6);
  std::vector<Slab> slabs(300);
  for (Slab& slab : slabs) slab.box = random_box(random, 400, random.chance(10) ? 200 : 10);
  const SlabIndex index(slabs);
  std::vector<const Slab*> room;
  for (int round = 0; round < case_count(100); ++round) {
    const Box window = random_box(random, 450, 120).shifted({-3000, -3000});
    const auto found = index.overlapping(window, room);
    for (const Slab& slab : slabs)
      REQUIRE(std::ranges::count(found, &slab) == (slab.box.overlaps(window) ? 1 : 0));
  }
}

TEST_CASE("the shipped fits are within 12% of the field solver on woven wires, and 4% in the median") {
  Random random(7);
  for (const std::string& name : technology_names()) {
    INFO(name);
    const Technology tech = with_its_fit({name});
    REQUIRE(tech.fit != nullptr);
    const Slabs slabs = woven_wires(tech, random);
    const std::vector<double> totals = estimated_totals(slabs, *tech.fit);
    std::vector<double> errors;
    for (const SolvedConductor& solved :
         solve_capacitances(field_problem(slabs, tech.fit->stack), {.error = 0.025}))
      errors.push_back(std::abs(totals[static_cast<size_t>(solved.conductor)] / solved.total_ff() - 1));
    std::ranges::sort(errors);
    CHECK(errors[errors.size() / 2] < 0.04);
    CHECK(errors.back() < 0.12);
  }
}

TEST_CASE("a mirror image has the same capacitances, and so has each of many copies") {
  const Technology tech = with_its_fit({"sky130"});
  Random random(8);
  const Slabs one = woven_wires(tech, random);
  const std::vector<double> expected = estimated_totals(one, *tech.fit);
  // So many that they are shared among the cores.
  constexpr int copies = 1000;
  Slabs many(one.size());
  for (int copy = 0; copy < copies; ++copy) {
    const Transform place{{2 * (copy % 2), copy % 4 < 2}, {60'000 * (copy % 30), 60'000 * (copy / 30)}};
    for (size_t sheet = 0; sheet < one.size(); ++sheet) {
      for (const Slab& slab : one[sheet])
        many[sheet].push_back({place(slab.box), slab.conductor + copy * static_cast<int>(expected.size())});
    }
  }
  const std::vector<double> totals = estimated_totals(many, *tech.fit);
  double worst = 0;
  for (size_t i = 0; i < totals.size(); ++i)
    worst = std::max(worst, std::abs(totals[i] / expected[i % expected.size()] - 1));
  CHECK(worst < 5e-4);
}

TEST_CASE("training brings the model near to the solutions that it is given") {
  const Technology& tech = technology("generic");
  const SheetStack stack = ProcessSheets(tech).stack;
  Random random(9);
  std::vector<SolvedScene> scenes(3);
  for (SolvedScene& scene : scenes) {
    scene.slabs = woven_wires(tech, random);
    scene.solution = solve_capacitances(field_problem(scene.slabs, stack), {.error = 0.05});
    for (const SolvedConductor& solved : scene.solution) scene.nets.push_back(solved.conductor);
  }
  const auto worst_error = [&](const CapacitanceFit& fit) {
    const std::vector<double> errors = Lesson(scenes[0], fit).errors(fit);
    return std::max(std::ranges::max(errors), -std::ranges::min(errors));
  };
  const CapacitanceFit fit = fitted_to(stack, scenes, 200);
  CHECK(worst_error(CapacitanceFit(stack)) > 0.15);
  CHECK(worst_error(fit) < 0.05);
  CHECK(write_fit(fit) == write_fit(fitted_to(stack, scenes, 200)));
}

TEST_CASE("a fit serves only the stack that it was made for") {
  const std::string text = technology_source({"generic"})->text;
  const std::string fit = read_bytes(source_path("tech/generic.fit.json"));
  CHECK(write_fit(*with_its_fit({"generic"}).fit) == fit);
  std::string changed = text;
  const std::string oxide = "bottom = 0, permittivity = 3.9";
  changed.replace(changed.find(oxide), oxide.size(), "bottom = 0, permittivity = 2.9");

  const TemporaryFolder folder;
  const auto load = [&](const std::string& name, const std::string& technology_text) {
    folder.write(name, technology_text);
    return with_its_fit({folder / name});
  };
  CHECK(load("copy.toml", text).fit != nullptr);
  CHECK(load("changed.toml", changed).fit == nullptr);
  folder.write("changed.fit.json", fit);
  CHECK_CONTAINS(error_of([&] { load("changed.toml", changed); }),
                 "changed.fit.json was made for another stack");

  std::string short_of_a_row = fit;
  short_of_a_row.erase(short_of_a_row.rfind(",\n"));
  for (const auto& [damaged, message] : {std::pair{fit.substr(0, fit.size() / 2), "is no fit"},
                                         {"{\"format\": 2}", "is not in format 1"},
                                         {short_of_a_row + "]}", "has no sound weights in row"},
                                         {fit.substr(0, fit.rfind("]}")) + ",[]]}", "has more weights"}}) {
    folder.write("copy.fit.json", damaged);
    CHECK_CONTAINS(error_of([&] { load("copy.toml", text); }), message);
  }
}
