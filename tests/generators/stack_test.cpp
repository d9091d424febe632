#include <algorithm>
#include <numeric>

#include "generators/stack/trails.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* nand = R"(.subckt top a b y vss
M1 y a inner vss nmos w=2u l=0.5u
M2 inner b vss vss nmos w=2u l=0.5u
.ends
)";

}  // namespace

TEST_CASE("a stack has the fewest pieces of diffusion that its graph allows") {
  for (int seed = 0; seed < case_count(200); ++seed) {
    Random random(static_cast<unsigned>(seed));
    Request request{.nets = std::vector<NetFacts>(8)};
    std::vector<Fingering> fingerings;
    ByNet<int> degree(request.nets.size());
    for (int reached = 0, left = random.between(1, 7); left > 0; --left) {
      // Each starts on a net that is already in use, so the graph is connected.
      const NetId drain(random.between(0, reached));
      const NetId source(random.between(0, reached + 1));
      reached = std::max(reached, source.number());
      request.elements.push_back({.nets = {drain, NetId(random.between(0, 7)), source, NetId(0)}});
      fingerings.push_back({random.between(1, 6), 1000});
      // An even number of fingers may also be cut into two odd runs, but its ends pair up either way.
      for (const NetId net : {drain, source}) degree[net] += fingerings.back().fingers;
    }
    const std::vector<Finger> fingers = chain_fingers(request, fingerings, static_cast<unsigned>(seed));
    int pieces = 1;
    for (size_t i = 1; i < fingers.size(); ++i) pieces += fingers[i - 1].right != fingers[i].left ? 1 : 0;
    INFO("seed ", seed);
    CHECK(pieces == std::max<ptrdiff_t>(
                        1, std::ranges::count_if(degree, [](int edges) { return edges % 2 == 1; }) / 2));
    for (size_t i = 0; i < fingerings.size(); ++i)
      CHECK(std::ranges::count(fingers, i, &Finger::element) == fingerings[i].fingers);
  }
}

TEST_CASE("transistors in series share their diffusion") {
  const auto source_area = [](const std::string& body) {
    const Result result = design_of(nand, "module top { " + body + " }").evaluate({.keep_fingers = true});
    result.layout_files();
    return result.transistor("M1").as_um2;
  };
  // Half of a column that is 2 um high, against all of one.
  CHECK(source_area("stack(M1, M2, rows: 1)") ==
        doctest::Approx(technology("sky130").generic("nmos").mos.min_column.um()));
  CHECK(source_area("transistor(M1) transistor(M2)") > 0.55);
}

TEST_CASE("a stack brings a sensitive net in from the end of its row") {
  const auto drain_area = [](const std::string& intent) {
    return design_of(nand, "module top { stack(M1, M2, rows: 1, min_finger: 2um) " + intent + " }")
        .evaluate()
        .transistor("M1")
        .ad_um2;
  };
  CHECK(drain_area("net y with class: sensitive") < 0.6 * drain_area(""));
}

TEST_CASE("a stack offers several shapes, and with common_centroid gives its transistors one centroid") {
  const std::string netlist =
      ".subckt top a b c g vss\nM1 a g vss vss nmos w=4u l=1u\nM2 b g c vss nmos w=8u l=2u\n.ends\n";
  CHECK(design_of(netlist, "module top { stack(M1, M2) }").shape_curve().sizes_um.size() > 4);
  const Layout layout = checked_layout(
      design_of(netlist, "module top { stack(M1, M2, pattern: common_centroid, rows: 1, max_finger: 2um) }")
          .evaluate());
  std::map<Length, std::vector<double>> centres;
  for (const Shape& shape : layout.cells.front().shapes) {
    if (shape.role == Role::gate) centres[shape.box.width()].push_back(shape.box.x.centre().um());
  }
  const auto mean = [](const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
  };
  CHECK(std::abs(mean(centres.at(1000)) - mean(centres.at(2000))) < 0.05);
}

TEST_CASE("gates that must stay apart are each joined to the column of their own net") {
  const Design design = design_of(
      ".subckt top a c vdd vss\nX1 vdd a a vss nfet_06v0_nvt w=0.95u l=1.95u m=2\n"
      "X2 c vdd vdd vss nfet_06v0_nvt w=4.66u l=1.95u\n.ends\n",
      "module top { stack(X1, X2) }", "gf180mcu");
  for (const auto& [width, height] : design.shape_curve().sizes_um)
    CHECK(error_of([&, aspect = width / height] { design.evaluate({.aspect = aspect}).layout_files(); }) ==
          "");
}
