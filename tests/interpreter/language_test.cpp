#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* two_transistors = R"(.subckt top a b x vdd vss
XM1 x a vss vss nmos w=4u l=1u
M2 x b vdd vdd pmos w=6u l=0.5u
.ends
)";

Result lay_out(const std::string& text, const Sizing& sizing = {}) {
  return design_of(two_transistors, text).evaluate(sizing);
}

Result lay_out_stacked(const std::string& statements) {
  return lay_out("module top { slice all { transistor(M1), transistor(M2) with orient: flip_y } " +
                 statements + " }");
}

std::vector<Wire> wires_of(const Layout& layout, const std::string& net) {
  std::vector<Wire> wires = layout.top().wires;
  std::erase_if(wires, [&](const Wire& wire) { return layout.top().nets[wire.net] != net; });
  return wires;
}

Box box_of(const Layout& layout, size_t index) {
  const Instance& instance = layout.top().instances[InstanceId(index)];
  return instance.transform(layout.cells[instance.cell].box);
}

}  // namespace

TEST_CASE("a template sees the aspect ratio that is asked for") {
  const Design design = design_of(".subckt top d g s\nM1 d g s s nmos w=8u l=1u\n.ends\n",
                                  "module top { transistor(M1, fingers: 2 * aspect) }");
  CHECK(design.evaluate().transistor("M1").fingers == 2);
  CHECK(design.evaluate({.aspect = 2}).transistor("M1").fingers == 4);
}

TEST_CASE("expressions have the values that the manual gives") {
  for (const std::string claim :
       {"1 + 2 * 3 ^ 2 == 19", "-2 ^ 2 == -4", "7 % 4 == 3", "1000nm == 1um", "10kOhm * 100uA == 1V",
        "sqrt(2um * 8um) == 4um", "floor(0.3um / 0.1um) == 3",
        "sum([i * i for i in range(4) if i > 1]) == 13", "reverse([1, 2])[0] == 2",
        "max(1um, 2um) == 2um and not false", "(len([]) > 0 ? 1 : 2) == 2", "\"M\" + 1 == \"M1\"",
        "M1.w == 4um and M2.l == 0.5um", "m2.width == 0.14um and pitch > m2.space", "factorial(5) == 120"}) {
    INFO(claim);
    const auto outcome = [](const std::string& test) {
      return error_of([&] {
        lay_out(
            "function factorial(n) { if n == 0 { return 1 } else { return n * factorial(n - 1) } } "
            "module top { transistor(M1) transistor(M2) assert " +
            test + " }");
      });
    };
    CHECK(outcome(claim) == "");
    CHECK_CONTAINS(outcome("not (" + claim + ")"), "[assertion_failed]");
  }
}

TEST_CASE("the template overrides a style, which overrides the technology") {
  const std::string style = "style mine { transistor(fingers: 4) } ";
  const Result result = lay_out(style + "module top { use mine transistor(M1) transistor(M2, fingers: 3) }");
  CHECK(result.transistor("XM1").fingers == 4);
  CHECK(result.transistor("M2").fingers == 3);
  const Sizing flat{.aspect = 100};
  CHECK(lay_out("module top { transistor(M1) transistor(M2) }", flat).transistor("M2").fingers == 6);
  CHECK(lay_out("style s { transistor(min_finger: 3um) } use s module top { transistor(M1) transistor(M2) }",
                flat)
            .transistor("M2")
            .fingers == 2);
}

TEST_CASE("parameters, aliases and imports reach the layout") {
  const TemporaryFolder folder;
  folder.write("parts.cairo", "module part(m, n) { transistor(m, fingers: n) }");
  const std::string path = folder.write(
      "t.cairo", "import parts module top(n = 2) { alias upper = M2 part(lower, n) part(upper, n + 1) }");
  const Design design({{"n.spice", two_transistors}, {path}, {"sky130"}, "", {{"lower", "M1"}}});
  CHECK(design.evaluate().transistor("M2").fingers == 3);
  CHECK(design.evaluate({.parameters = {{"n", "4"}}}).transistor("XM1").fingers == 4);
  CHECK(design.evaluate({.sizes = {{"M2.w", 9e-6}}}).transistor("M2").w_um == doctest::Approx(9));
}

TEST_CASE("an element with literal sizes is drawn and listed like any other") {
  const Result result =
      lay_out_stacked("transistor(nmos(MDECAP, d: vss, g: vdd, s: vss, b: vss, w: 4um, l: 2um))");
  CHECK(result.transistor("MDECAP").w_um == doctest::Approx(4));
  CHECK_CONTAINS(result.layout_files().at("top.lvs.spice"), "XMDECAP vss vdd vss vss");
}

TEST_CASE("a slice centres its members, a group lines them up, and extra space is exact") {
  const Layout column = checked_layout(lay_out_stacked(""));
  CHECK(box_of(column, 0).x.centre() == box_of(column, 1).x.centre());
  CHECK(box_of(column, 0).y.high <= box_of(column, 1).y.low);
  const auto gap = [](const std::string& settings) {
    const Layout row = checked_layout(
        lay_out("module top { transistor(M1, fingers: 2) " + settings + " transistor(M2, fingers: 2) }"));
    return box_of(row, 1).x.low - box_of(row, 0).x.high;
  };
  CHECK(gap("with right: 5um") - gap("with right: 2um") == Length(3000));
}

TEST_CASE("a relative wire goes where it is told, at its width") {
  const Layout layout =
      checked_layout(lay_out_stacked("wire M1.d { horizontal m2 to all.right + 2um  vertical m3 to M2.d "
                                     "width 0.8um  horizontal m2 to M2.d }"));
  const std::vector<Wire> wires = wires_of(layout, "x");
  const auto riser = std::ranges::find(wires, Length(800), &Wire::width);
  REQUIRE(riser != wires.end());
  CHECK(riser->layer == technology("sky130").metal(3));
  CHECK(riser->from.x == max(box_of(layout, 0).x.high, box_of(layout, 1).x.high) + 2000);
}

TEST_CASE("pins and rails reach their sides") {
  const Layout layout = checked_layout(
      lay_out_stacked("rail vss south rail vdd north pin a west pin b east through pin x north"));
  const auto reaches = [&](const std::string& net, Side side) {
    return std::ranges::any_of(wires_of(layout, net), [&](const Wire& wire) {
      return wire.box().edge(side) == layout.top().box.edge(side);
    });
  };
  CHECK(reaches("a", Side::west));
  CHECK(!reaches("a", Side::east));
  CHECK(reaches("x", Side::north));
  for (const char* net : {"b", "vss", "vdd"}) CHECK((reaches(net, Side::west) && reaches(net, Side::east)));
}

TEST_CASE("wires, straps and cuts carry a current from the template or the netlist") {
  const std::string stack = "module top { slice { transistor(M1), transistor(M2) } ";
  const Sizing wide{.sizes = {{"M1.w", 40e-6}, {"M2.w", 60e-6}}};
  std::string noted = two_transistors;
  noted.insert(noted.find(".ends"), "*@current x=3m\n");
  for (const Result& result :
       {lay_out(stack + "net x with current: 3mA }", wide), design_of(noted, stack + "}").evaluate(wide)}) {
    CHECK(nlohmann::json::parse(result.report())["nets"]["x"]["current_margin"].get<double>() >= 1);
    for (const Wire& wire : wires_of(checked_layout(result), "x"))
      CHECK(wire.width.um() * technology("sky130")[wire.layer].milliamps_per_um >= 3);
  }
}

TEST_CASE("a shield takes a net's coupling from its neighbours") {
  const std::string wiring =
      "module top { transistor(M1) with right: 20um transistor(M2) rail vss south pin a, x east ";
  const Result shielded = lay_out(wiring + "net a with shield: vss }");
  shielded.layout_files();
  CHECK(shielded.net("a").coupling_ff["vss"] > 2 * lay_out(wiring + "}").net("a").coupling_ff["vss"]);
}

TEST_CASE("no wire crosses a keep-out") {
  const Layout layout =
      checked_layout(design_of(".subckt top a b vss\nM1 x a vss vss nmos w=2u l=1u\nM2 b b vss vss nmos "
                               "w=20u l=2u\nM3 x a vss vss nmos w=2u l=1u\n.ends\n",
                               "module top { device middle = transistor(M2) slice { transistor(M1), middle, "
                               "transistor(M3) } keepout middle }")
                         .evaluate({.aspect = 1}));
  const Instance& middle = layout.top().instances.front();
  for (const Shape& shape : layout.cells[middle.cell].shapes) {
    if (shape.role != Role::gate) continue;
    for (const Wire& wire : layout.top().wires) CHECK(!wire.box().overlaps(middle.transform(shape.box)));
  }
}

TEST_CASE("symmetric nets are mirror images") {
  for (const std::string& tech : technology_names()) {
    const Layout layout = checked_layout(example("strongarm", tech).evaluate({.aspect = 1}), tech);
    const Length axis = box_of(layout, 0).x.centre();
    const std::vector<Wire> left = wires_of(layout, "a");
    const std::vector<Wire> right = wires_of(layout, "b");
    REQUIRE(!left.empty());
    CHECK(left.size() == right.size());
    for (const Wire& wire : left) {
      const Box image{{2 * axis - wire.box().x.high, 2 * axis - wire.box().x.low}, wire.box().y};
      CHECK(std::ranges::any_of(
          right, [&](const Wire& other) { return other.layer == wire.layer && other.box() == image; }));
    }
  }
}

TEST_CASE("letter case and a title line change nothing in a template") {
  const std::string netlist = ".subckt top in b vss\nM1 b in vss vss nmos w=8u l=1u\n.ends\n";
  const auto report_of = [&](const std::string& text) {
    return design_of(netlist, text).evaluate().report();
  };
  const std::string plain =
      "module top(gap = 2um) { transistor(M1, dummies: true) with left: gap pin in west }";
  for (const std::string& text : std::vector<std::string>{
           "MODULE TOP(GAP = 2UM) { TRANSISTOR(M1, DUMMIES: TRUE) WITH LEFT: GAP PIN IN WEST }",
           "module top(gap = 2um) { transistor(M1, Dummies: true) with left: gap pin IN west }",
           "module top(gap = 2um, GAP = 9um) { transistor(M1, dummies: true) with left: gap pin in west }",
           "One transistor, 8 µm wide (a test)\n" + plain, "\n* use with care\n" + plain}) {
    INFO(text);
    CHECK(report_of(text) == report_of(plain));
  }
  CHECK_CONTAINS(error_of([&] { report_of("usee guarded\n" + plain); }), ":1:");
  CHECK_CONTAINS(error_of([&] { report_of("Größe\nmodule top { transistor(M1) with left: 2MM }"); }),
                 ":2:40:");
}
