#include <algorithm>
#include <numbers>

#include "interpreter/extract/parasitics.hpp"
#include "support/field_solver.hpp"
#include "support/random_walk.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

TEST_CASE("random walks reproduce a lone cube, and a pair of wires from the finite-volume solver") {
  Technology tech = technology("generic");
  Layer& m3 = tech.layers[tech.metal(3)];
  const auto walked_ff = [&](const std::vector<Box>& boxes) {
    Cell cell{.nets = {"a", "b"}};
    for (const Box& box : boxes) cell.add(Shape{tech.metal(3), box, NetId(cell.shapes.size())});
    return walk_capacitances(flatten({}, cell), tech, 150'000).front().total_ff;
  };
  const PairCapacitance section =
      solve_field({{{1e3, m3.permittivity}}, {}, m3.height_um, m3.thickness_um, 0.6, 0.5});
  CHECK(walked_ff({{{0, 1'000'000}, {0, 600}}, {{0, 1'000'000}, {1100, 1700}}}) ==
        doctest::Approx(section.ground_af + section.coupling_af).epsilon(0.04));
  // A cube of side a has 0.66068 times the capacitance of a sphere of radius a.
  m3.height_um = 1000;
  CHECK(1e3 * walked_ff({{{0, 900}, {0, 900}}}) ==
        doctest::Approx(0.66068 * 4 * std::numbers::pi * 8.854 * m3.permittivity * 0.9).epsilon(0.04));
}

TEST_CASE("the signal nets of whole cells are within 20% of a three-dimensional field solution") {
  for (const std::string& tech : technology_names()) {
    for (const std::string circuit : {"ota5", "strongarm"}) {
      const Layout layout = checked_layout(example(circuit, tech).evaluate({.aspect = 1}), tech);
      const FlatLayout flat = flatten(layout);
      const Parasitics ours = extract(flat, technology(tech), no_net);
      const ByNet<WalkedCapacitance> field = walk_capacitances(flat, technology(tech), case_count(20'000));
      std::string line = fmt::format("{} on {}, cairo/field in fF:", circuit, tech);
      for (const NetId net : ours.ids()) {
        // The solution knows no wells, and no tie of the substrate to a net.
        if (flat.nets[net] == "vss" || flat.nets[net] == "vdd") continue;
        line += fmt::format(" {} {:.1f}/{:.1f}", flat.nets[net], ours[net].total_ff(), field[net].total_ff);
        INFO(line);
        CHECK(std::abs(ours[net].total_ff() - field[net].total_ff) <
              0.2 * field[net].total_ff + 2 * field[net].standard_error_ff);
      }
      MESSAGE(line);
    }
  }
}

TEST_CASE("in a fenced array, a top plate sees under 0.07% of a capacitor from another's bottom plate") {
  for (const std::string tech : {"sky130", "gf180mcu"}) {
    const Result result =
        design_of(".subckt a t1 b1 t2 b2 vss\nC1 t1 b1 1p\nC2 t2 b2 1p\n.ends\n",
                  "module a { capacitor_array(C1, C2, unit: 250fF, shield: vss, rows: 2) }", tech)
            .evaluate();
    const Layout layout = checked_layout(result, tech);
    const double field_ff =
        walk_capacitances(flatten(layout), technology(tech), case_count(100'000))[NetId(3)]
            .coupling_ff[NetId(0)];
    MESSAGE(tech, ": cairo ", result.net("b2").coupling_ff["t1"], " fF, field ", field_ff, " fF");
    CHECK(field_ff < 0.7);  // With no fence, it is 0.9 and 1.1 fF.
  }
}
