#include <algorithm>

#include "generators/mirror/motifs.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// The total width of a net's diffusion, measured on the drawn shapes.
double junction_width_um(const Cell& cell, const std::string& net) {
  double width = 0;
  for (const Shape& shape : cell.shapes) {
    if (shape.role == Role::junction && cell.nets[shape.net] == net) width += shape.box.height().um();
  }
  return width;
}

/// The mean position of the gates on a net.
std::pair<double, double> centroid(const Cell& cell, const std::string& net) {
  std::pair<double, double> sum;
  double count = 0;
  for (const Shape& shape : cell.shapes) {
    if (shape.role != Role::gate || cell.nets[shape.net] != net) continue;
    sum = {sum.first + shape.box.centre().x.um(), sum.second + shape.box.centre().y.um()};
    ++count;
  }
  return {sum.first / count, sum.second / count};
}

constexpr const char* pair_netlist =
    ".subckt top a b x y t vss\nM1 x a t vss nmos w=16u l=1u\nM2 y b t vss nmos w=16u l=1u\n.ends\n";

}  // namespace

TEST_CASE("junction widths follow the folding formula") {
  constexpr double w = 12;
  for (const std::string& tech : technology_names()) {
    for (const int n : {1, 2, 3, 4, 5, 6, 8, 10}) {
      INFO(tech, " with ", n, " fingers");
      const Result result =
          design_of(".subckt top d g s b\nM1 d g s b nmos w=12u l=1u\n.ends\n",
                    fmt::format("module top {{ transistor(M1, fingers: {}, rows: 1) }}", n), tech)
              .evaluate();
      const Layout layout = checked_layout(result, tech);
      const double inner = n % 2 == 0 ? 0.5 : (n + 1.0) / (2 * n);
      const double outer = n % 2 == 0 ? (n + 2.0) / (2 * n) : inner;
      CHECK(junction_width_um(layout.cells.front(), "d") == doctest::Approx(inner * w));
      CHECK(junction_width_um(layout.cells.front(), "s") == doctest::Approx(outer * w));

      Area drain_area = 0;
      for (const Shape& shape : layout.cells.front().shapes)
        drain_area += shape.role == Role::junction && layout.cells.front().nets[shape.net] == "d"
                          ? shape.box.area()
                          : 0;
      CHECK(result.transistor("M1").ad_um2 == doctest::Approx(static_cast<double>(drain_area) / 1e6));
      CHECK(result.transistor("M1").fingers == n);
    }
  }
}

TEST_CASE("a common-centroid pair has equal centroids and equally loaded halves") {
  for (const std::string& tech : technology_names()) {
    INFO(tech);
    const Result result = design_of(pair_netlist,
                                    "module top { diffpair(M1, M2, pattern: common_centroid, dummies: true) "
                                    "pin a, x west pin b, y east symmetric a, b symmetric x, y }",
                                    tech)
                              .evaluate({.aspect = 1});
    const Cell cell = checked_layout(result, tech).cells.front();
    CHECK(centroid(cell, "a").first == doctest::Approx(centroid(cell, "b").first));
    CHECK(centroid(cell, "a").second == doctest::Approx(centroid(cell, "b").second));
    CHECK(result.net("a").total_ff / result.net("b").total_ff == doctest::Approx(1).epsilon(0.005));
    CHECK(result.net("x").total_ff / result.net("y").total_ff == doctest::Approx(1).epsilon(0.005));
  }
}

TEST_CASE("a contacted gate bar adds no poly resistance to the fingers at its ends") {
  const Result result =
      design_of(pair_netlist,
                "module top { diffpair(M1, M2, fingers: 4, rows: 1) pin a west pin b east symmetric a, b }")
          .evaluate();
  // Half of the bar is about 14 squares of poly, which would be 700 ohms.
  for (const char* gate : {"a", "b"}) CHECK(result.net(gate).max_ohms < 50);
}

TEST_CASE("the 1:3:7 mirror has 1, 1 and 3 one-finger motifs, dealt out from the middle") {
  const std::vector<int> fingers{1, 3, 7};
  const std::vector<int> singles = single_counts(fingers);
  CHECK(singles == std::vector{1, 1, 3});
  const std::vector<Motif> motifs = arrange_motifs(fingers, singles);
  REQUIRE(motifs.size() == 8);
  std::vector<int> drawn(3);
  for (const Motif& motif : motifs) drawn[static_cast<size_t>(motif.output)] += motif.single ? 1 : 2;
  CHECK(drawn == fingers);
  for (size_t i = 0; i < 3; ++i) CHECK(motifs[i].output == motifs[7 - i].output);
  CHECK(std::min(motifs[3].output, motifs[4].output) == 0);
  CHECK(std::max(motifs[3].output, motifs[4].output) == 2);

  const Result result =
      design_of(
          ".subckt top i a b vss\nM1 i i vss vss nmos w=2u l=1u\nM2 a i vss vss nmos w=6u l=1u\n"
          "M3 b i vss vss nmos w=14u l=1u\n.ends\n",
          "module top { mirror(M1, M2, M3, fingers: 1, rows: 1) }")
          .evaluate();
  CHECK(result.transistor("M3").fingers == 7);
  // A two-finger motif has one drain and so has a one-finger motif: 1, 1 + 1 and 2 + 3 of them.
  const Cell cell = checked_layout(result).cells.front();
  CHECK(junction_width_um(cell, "i") == doctest::Approx(2));
  CHECK(junction_width_um(cell, "a") == doctest::Approx(4));
  CHECK(junction_width_um(cell, "b") == doctest::Approx(10));
}

TEST_CASE("--keep-fingers draws the netlist's finger counts") {
  const Design design = design_of(".subckt top d g s\nM1 d g s s nmos w=14u l=1u nf=7\n.ends\n",
                                  "module top { transistor(M1) }");
  CHECK(design.evaluate({.keep_fingers = true}).transistor("M1").fingers == 7);
}
