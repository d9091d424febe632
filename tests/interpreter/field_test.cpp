#include <string>
#include <utility>
#include <vector>

#include "generators/device_classes.hpp"
#include "interpreter/extract/field_problem.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// The first net of some shapes on sky130, which name their layers.
SolvedConductor first_net_of(const std::vector<std::pair<std::string, Shape>>& named, double error) {
  const Technology& tech = technology("sky130");
  std::vector<Shape> shapes;
  for (const auto& [layer, shape] : named) shapes.emplace_back(shape).layer = tech.find_layer(layer);
  return solve_capacitances(field_problem(shapes, tech, no_net), {.conductors = {0}, .error = error}).at(0);
}

Shape square_on(int net, Length side, Role role = Role::wiring) {
  return {no_layer, {Interval::around(0, side), Interval::around(0, side)}, NetId(net), role};
}

}  // namespace

TEST_CASE("the field solver leaves gates and plates to their devices' models") {
  const SolvedConductor gate =
      first_net_of({{"poly", square_on(0, 4000)}, {"diff", square_on(1, 5000)}}, 0.1);
  CHECK(gate.total_ff() == 0);
  const SolvedConductor plate = first_net_of(
      {{"capm", square_on(0, 4000)}, {"m3", square_on(1, 4280)}, {"m4", square_on(2, 3000)}}, 0.1);
  CHECK(plate.coupling_to(1) == 0);
  // 9 um2 across 0.27 um of oxide is 1.2 fF, and then there is the fringe.
  CHECK(plate.coupling_to(2) > 1.2);
  CHECK(plate.coupling_to(2) < 2.2);
  CHECK(plate.meets_goal);
}

TEST_CASE("a well takes the field over it, and fill is ground") {
  const SolvedConductor over_well =
      first_net_of({{"m1", square_on(0, 4000)}, {"nwell", square_on(1, 200'000)}}, 0.05);
  CHECK(over_well.ground_ff < 0.02 * over_well.coupling_to(1));
  const SolvedConductor under_fill =
      first_net_of({{"m1", square_on(0, 4000)}, {"m2", square_on(-1, 4000, Role::fill)}}, 0.05);
  CHECK(under_fill.ground_ff > 2 * over_well.total_ff());
}

TEST_CASE("a file with no stack takes its dielectrics from its conductors") {
  std::string text = read_source(source_path("tech/generic.toml"))->text;
  const size_t start = text.find("[stack]");
  text.erase(start, text.find("\n\n", start) - start);
  const Technology tech = read_technology(make_source("t.toml", text));
  CHECK(tech.dielectrics.front().bottom_um == 0);
  CHECK(tech.dielectrics.back().permittivity == 3.9);
  const Layer& plate = tech[tech.find_layer("poly2")];
  CHECK(plate.height_um > tech[tech.poly].height_um + tech[tech.poly].thickness_um);
  CHECK(plate.height_um + plate.thickness_um < tech[tech.metal(1)].height_um);
}

TEST_CASE("solving one net changes that net and the couplings to it") {
  const Design design = example("ota5");
  const Result model = design.evaluate();
  const Result solved = design.evaluate({.field_nets = {"out"}, .field_error_percent = 5});
  const NetFigures out = solved.net("out");
  CHECK(out.field_error_percent.value_or(100) <= 5);
  CHECK(out.total_ff != model.net("out").total_ff);
  CHECK_FALSE(solved.net("inn").field_error_percent);
  CHECK(solved.net("inn").ground_ff == model.net("inn").ground_ff);
  CHECK(solved.net("inn").coupling_ff.at("out") == out.coupling_ff.at("inn"));
  CHECK_CONTAINS(solved.report(), "field_error_percent");
  CHECK_CONTAINS(solved.table(), "the field solver gives out to within");
  CHECK_FALSE(contains(solved.warnings(), "field_stopped_short"));
  const Files files = solved.parasitics_files({.spef = true});
  for (const char* name : {"ota5.pex.spice", "ota5.spef"})
    CHECK(files.at(name) != model.parasitics_files({.spef = true}).at(name));
}

TEST_CASE("a field solution that stops short warns, and a faulty request is an error") {
  const Design design = example("ota5");
  CHECK_CONTAINS(design.evaluate({.field = true, .field_samples = 1}).warnings(), "[field_stopped_short]");
  CHECK_CONTAINS(error_of([&] { design.evaluate({.field_nets = {"otu"}}); }), "[missing_net]");
  CHECK_CONTAINS(error_of([&] { design.evaluate({.field = true, .field_error_percent = 0}); }),
                 "[bad_usage]");
  CHECK_CONTAINS(error_of([&] { design.evaluate({.corner = "slow"}); }), "hrhc");
}

TEST_CASE("a corner moves resistance and capacitance, and no shape") {
  for (const std::string tech : {"sky130", "gf180mcu", "sg13g2"}) {
    const Design design = example("ota5", tech);
    const Result nominal = design.evaluate();
    const Result high_r = design.evaluate({.corner = "hrlc"});
    const Result high_c = design.evaluate({.corner = "lrhc"});
    CHECK(high_r.net("out").max_ohms > nominal.net("out").max_ohms);
    CHECK(high_r.net("out").total_ff < nominal.net("out").total_ff);
    CHECK(high_c.net("out").max_ohms < nominal.net("out").max_ohms);
    CHECK(high_c.net("out").total_ff > nominal.net("out").total_ff);
    CHECK(high_r.svg() == nominal.svg());
    CHECK_CONTAINS(high_r.report(), "\"corner\": \"hrlc\"");
  }
}
