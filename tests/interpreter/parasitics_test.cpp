#include "interpreter/extract/parasitics.hpp"

#include <numbers>

#include "cairo_layout/data_files.hpp"
#include "support/field_solver.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// With no fit, so its capacitances come from the coefficients.
const Technology& sky130() { return technology("sky130"); }

Shape metal(int number, double left, double bottom, double width, double height, int net) {
  return {sky130().metal(number),
          {{Length::from_um(left), Length::from_um(left + width)},
           {Length::from_um(bottom), Length::from_um(bottom + height)}},
          NetId(net)};
}

Parasitics extracted(Cell cell) {
  cell.nets = {"a", "b"};
  for (const Shape& shape : cell.shapes) cell.box = cell.box.hull(shape.box);
  return extract(flatten({}, cell), sky130(), no_net);
}

/// As a share of `expected`.
double error(double value, double expected) { return std::abs(value / expected - 1); }

/// sky130's published section, for m1 to m4 at their least width.
WirePair section_of(int number) {
  const std::vector<WirePair::Dielectric> stack{{0.9361, 3.9}, {1.0111, 7.3}, {1.3761, 4.05}, {2.0061, 4.5},
                                                {2.7861, 4.2}, {4.0211, 4.1}, {5.3711, 4.0},  {5.4611, 3.9},
                                                {6.0011, 7.5}, {12.1, 2.94}};
  const std::vector<WirePair> metals{{stack, {0.03, 3.5}, 1.3761, 0.36, 0.14},
                                     {stack, {0.03, 3.5}, 2.0061, 0.36, 0.14},
                                     {stack, {}, 2.7861, 0.845, 0.3},
                                     {stack, {}, 4.0211, 0.845, 0.3}};
  return metals[static_cast<size_t>(number - 1)];
}

}  // namespace

TEST_CASE("a single wire is within 5% of sky130's tables") {
  // aF/um2 and aF/um to the substrate, for m1 to m5.
  const std::vector<std::pair<double, double>> table{
      {25.78, 40.57}, {17.5, 37.76}, {12.37, 40.99}, {8.42, 36.68}, {6.32, 38.85}};
  for (int number = 1; number <= 5; ++number) {
    for (const double width : {sky130()[sky130().metal(number)].width.um(), 2.0, 10.0}) {
      const auto [area, fringe] = table[static_cast<size_t>(number - 1)];
      const double expected = area * 100 * width + fringe * 2 * (100 + width);
      CHECK(error(1e3 * extracted({.shapes = {metal(number, 0, 0, 100, width, 0)}}).front().total_ff(),
                  expected) < 0.05);
    }
  }
}

TEST_CASE("a crossing is within 5% of sky130's tables") {
  struct Row {
    int lower;
    int upper;
    double area;
    double down;
    double up;
  };
  for (const Row& row : std::vector<Row>{{1, 2, 133.861, 67.045, 48.193},
                                         {1, 3, 34.535, 54.814, 26.676},
                                         {2, 3, 86.1861, 69.846, 44.432},
                                         {2, 4, 20.3321, 46.382, 22.332},
                                         {3, 4, 84.0346, 70.522, 42.643},
                                         {4, 5, 68.3252, 82.819, 46.976}}) {
    for (const double lower_width : {0.3, 4.0}) {
      constexpr double upper_width = 1.6;
      const Parasitics nets = extracted({.shapes = {metal(row.lower, -20, 0, 40, lower_width, 0),
                                                    metal(row.upper, 0, -20, upper_width, 40, 1)}});
      const double expected =
          row.area * lower_width * upper_width + 2 * row.down * lower_width + 2 * row.up * upper_width;
      CHECK(error(1e3 * nets.front().coupling_ff.at(0).second, expected) < 0.05);
      CHECK(nets.front().coupling_ff.at(0).second == nets[NetId(1)].coupling_ff.at(0).second);
    }
  }
}

TEST_CASE("a plate under a wire screens it from the substrate") {
  const Parasitics nets = extracted({.shapes = {metal(2, 0, 0, 50, 1, 0), metal(1, -5, -5, 60, 11, 1)}});
  CHECK(nets.front().ground_ff == 0);
  CHECK(error(1e3 * nets.front().total_ff(), 133.861 * 50 + 67.045 * 102) < 0.01);
}

TEST_CASE("the field solver reproduces a thin wire over a plane") {
  // A square of side a acts as a cylinder of radius 0.59017 a.
  const PairCapacitance solved = solve_field({.height = 0.95, .thickness = 0.1, .width = 0.1, .space = 50});
  CHECK(error(solved.ground_af, 2 * std::numbers::pi * 8.854 / std::acosh(1 / 0.059017)) < 0.02);
}

TEST_CASE("parallel wires are within 10% of a field solution of sky130's stack") {
  double worst_coupling = 0;
  double worst_total = 0;
  for (int number = 1; number <= 4; ++number) {
    WirePair pair = section_of(number);
    const double least = pair.width;
    for (const double width : {least, 0.6}) {
      for (const double space : {least, 0.4, 0.7, 1.0, 1.5, 2.0}) {
        constexpr double length = 1000;
        pair.width = width;
        pair.space = space;
        const PairCapacitance field = solve_field(pair);
        const NetParasitics net = extracted({.shapes = {metal(number, 0, 0, length, width, 0),
                                                        metal(number, 0, width + space, length, width, 1)}})
                                      .front();
        const double coupling = error(1e3 * net.coupling_ff.at(0).second / length, field.coupling_af);
        const double total = error(1e3 * net.total_ff() / length, field.coupling_af + field.ground_af);
        INFO("m", number, " width ", width, " space ", space);
        CHECK(coupling < 0.1);
        CHECK(total < 0.1);
        worst_coupling = std::max(worst_coupling, coupling);
        worst_total = std::max(worst_total, total);
      }
    }
  }
  MESSAGE(
      fmt::format("worst errors: coupling {:.1f}%, total {:.1f}%", 100 * worst_coupling, 100 * worst_total));
}

TEST_CASE("a row of alternating fingers is within 12% of a field solution") {
  constexpr double length = 100;
  constexpr int pairs = 100;
  for (const double space : {0.18, 0.53, 1.0}) {
    WirePair pair = section_of(1);
    pair.width = 0.26;
    pair.space = space;
    pair.repeats = true;
    const PairCapacitance field = solve_field(pair);
    Cell row;
    for (int i = 0; i < 2 * pairs; ++i)
      row.shapes.push_back(metal(1, 0, i * (pair.width + space), length, pair.width, i % 2));
    const double ours = 1e3 * extracted(row).front().total_ff() / length / pairs;
    MESSAGE(fmt::format("space {} um: {:.0f} aF/um, field {:.0f}", space, ours,
                        field.ground_af + field.coupling_af));
    CHECK(error(ours, field.ground_af + field.coupling_af) < 0.12);
  }
}

TEST_CASE("resistance is within 1% of hand calculation") {
  const auto pad = [](int number, double left, double bottom, double size) {
    Shape shape = metal(number, left, bottom, size, size, 0);
    shape.role = Role::head;
    return shape;
  };
  const auto end_to_end = [](const Cell& device, const Cell& wiring, const Transform& far) {
    Cell top = wiring;
    top.nets = {"a"};
    top.instances = {{"near", CellId(0), {}, {NetId(0)}}, {"far", CellId(0), far, {NetId(0)}}};
    Cell terminal = device;
    terminal.nets = {"p"};
    terminal.port_count = 1;
    const std::vector<Cell> cells{terminal};
    return extract(flatten(cells, top), sky130(), no_net).front().max_ohms();
  };
  const Cell terminal{.shapes = {pad(2, -0.5, 0, 0.5)}};
  const Transform far{.offset = {200'500, 0}};

  // 400 squares of m2 at 0.125 ohms.
  CHECK(error(end_to_end(terminal, {.shapes = {metal(2, 0, 0, 200, 0.5, 0)}}, far), 50) < 0.01);

  // Half of the way on m3 at 0.047 ohms, with a cut of 3.41 ohms up and two side by side down.
  const CutId via2 = sky130().cut_above(sky130().metal(2));
  const Cell stepped{.shapes = {metal(2, 0, 0, 50.5, 0.5, 0), metal(3, 49.5, 0, 101, 0.5, 0),
                                metal(2, 149.5, 0, 50.5, 0.5, 0)},
                     .vias = {{via2, {{49'900, 50'100}, {150, 350}}, NetId(0)},
                              {via2, {{149'700, 150'300}, {150, 350}}, NetId(0)}}};
  CHECK(error(end_to_end(terminal, stepped, far), 200 * 0.125 + 200 * 0.047 + 3.41 + 3.41 / 2) < 0.01);

  // The same m3 in parallel with an unbroken m2.
  Cell looped = stepped;
  looped.shapes = {metal(2, 0, 0, 200, 0.5, 0), stepped.shapes[1]};
  CHECK(error(end_to_end(terminal, looped, far), 25 + 1 / (1 / 25.0 + 1 / (9.4 + 3.41 * 1.5))) < 0.01);
}

TEST_CASE("small steps in a width move the output's capacitance little, unless a folding changes") {
  const Design design = example("folded_cascode");
  const std::vector<std::string> transistors{"MP1",  "MP2", "MP5", "MN5",  "MN6", "MN1C",
                                             "MN2C", "MP3", "MP4", "MP3C", "MP4C"};
  for (const auto& width : std::map<std::string, double>{
           {"wi", 14.4e-6}, {"wt", 33.6e-6}, {"ws", 9.6e-6}, {"wn", 4.4e-6}, {"wp", 2.1e-6}, {"wc", 16e-6}}) {
    std::vector<int> last_folding;
    double last = 0;
    double worst = 0;
    int refoldings = 0;
    for (int step = 0; step <= 200; ++step) {
      const Result result =
          design.evaluate({.sizes = {{width.first, width.second * std::pow(1.005, step)}}, .aspect = 1});
      std::vector<int> folding;
      folding.reserve(transistors.size());
      for (const std::string& name : transistors) folding.push_back(result.transistor(name).fingers);
      const double now = result.net("out").total_ff;
      if (folding == last_folding) worst = std::max(worst, error(now, last));
      refoldings += step > 0 && folding != last_folding ? 1 : 0;
      last = now;
      last_folding = folding;
    }
    MESSAGE(
        fmt::format("{}: largest step {:.2f}%, {} changes of folding", width.first, 100 * worst, refoldings));
    CHECK(worst < 0.04);  // A step that gives every finger one more contact adds 3%.
  }
}

TEST_CASE("a well diode's junction is left to its model") {
  const auto has_a_well_capacitance = [](const std::string& card) {
    const Result result =
        draft_of(".subckt top k vss\n" + card + " area=16p pj=16u\n.ends\n", "gf180mcu").evaluate();
    return contains(result.report(), "well_ff");
  };
  CHECK_FALSE(has_a_well_capacitance("D1 vss k diode_nw2ps_03v3"));
  CHECK(has_a_well_capacitance("D1 vss k diode_pd2nw_03v3"));
}

TEST_CASE("capacitance lies in the network where it lies in the layout") {
  const Technology tech = load_technology({"sky130"}, technology_source({"sky130"}));
  Shape head = metal(2, 100, 0, 0.5, 0.5, 0);
  head.role = Role::head;
  const Shape near = metal(2, 0, 0, 50, 0.5, 0);
  // The other net walls in the half of the wire that is next to the terminal.
  Cell cell{.nets = {"a", "b"},
            .port_count = 1,
            .shapes = {near, metal(2, 50, 0, 50, 0.5, 0), head, metal(2, 50, 0.64, 50, 0.5, 1),
                       metal(2, 50, -0.64, 50, 0.5, 1)},
            .connectors = {{NetId(0), {{near.layer, near.box}}}}};
  for (const Shape& shape : cell.shapes) cell.box = cell.box.hull(shape.box);
  const NetParasitics net = extract(flatten({}, cell), tech, no_net).front();
  REQUIRE(net.node_shares.size() == 2);
  CHECK(net.node_shares[1] > 0.6);
  CHECK(extract(flatten({}, cell), sky130(), no_net).front().node_shares[1] ==
        doctest::Approx(0.5).epsilon(0.02));
}
