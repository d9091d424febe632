#include <algorithm>

#include "formats/gds/gds.hpp"
#include "support/large_design.hpp"
#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* two_stages = R"(
.subckt top a y vdd vss
X1 a mid vdd vss inv
X2 mid y vdd vss inv
.ends
.subckt inv a y vdd vss
MN y a vss vss nmos w=12u l=0.5u
MP y a vdd vdd pmos w=24u l=0.5u
.ends
)";

}  // namespace

TEST_CASE("twin modules are one cell, mirrored, and take their shape from the top") {
  const Design design =
      design_of(two_stages,
                "import logic module top { device left = inverter() on X1 device right = inverter() on X2 "
                "group { left, right } twins left, right }");
  const Layout layout = checked_layout(design.evaluate({.aspect = 0.5}));
  const std::vector<Instance>& stages = layout.top().instances;
  REQUIRE(stages.size() == 2);
  CHECK(stages[0].cell == stages[1].cell);
  CHECK(layout.cells[stages[0].cell].is_module);
  CHECK(stages[0].transform.orientation(Side::west) == stages[1].transform.orientation(Side::east));
  CHECK(design.evaluate({.aspect = 6}).transistor("X1/MP").fingers >
        design.evaluate({.aspect = 0.5}).transistor("X1/MP").fingers);
}

TEST_CASE("a black box comes from GDSII or from a symbolic layout") {
  const std::optional<Signoff> signoff = Signoff::find();
  for (const std::string& tech : technology_names()) {
    const TemporaryFolder folder;
    write_files(
        folder / "",
        Design(
            {{"n.spice", two_stages}, {"t.cairo", "import logic module inv { inverter() }"}, {tech}, "inv"})
            .evaluate()
            .layout_files());
    const std::string path = folder.write(
        "t.cairo",
        R"(module top { black_box(X1, file: "inv.gds") black_box(X2, file: "inv.symbolic.json") })");
    const Result result = Design({{"n.spice", two_stages}, {path}, {tech}}).evaluate();
    CHECK_CONTAINS(result.layout_files().at("top.lvs.spice"), "X2 mid y vdd vss inv");
    CHECK_CONTAINS(result.layout_files().at("top.lvs.spice"), technology(tech).generic("nmos").model);
    if (signoff && tech != "generic") signoff->check(tech, result, "");
  }
}

TEST_CASE("small pins side by side on a black box, as on a logic gate, are all reached") {
  const Technology& tech = technology("sky130");
  const Layer& local = tech[tech.find_layer("li")];
  GdsCell gate{.name = "gate"};
  for (const auto& [name, left] : {std::pair{"A", 0}, {"B", 900}}) {
    const Box pin{{left, left + 340}, {0, 250}};
    gate.polygons.emplace_back(local.gds, corners_of(pin));
    gate.labels.push_back({local.label.value_or(local.gds), pin.centre(), name});
  }
  const TemporaryFolder folder;
  folder.write("gate.gds", write_gds({gate}));
  const Design design(
      {{"n.spice", ".subckt top a b\nX1 a b gate\n.ends\n"},
       {folder.write("t.cairo", R"(module top { black_box(X1, file: "gate.gds", pins: [A, B]) })")},
       {"sky130"}});
  CHECK(error_of([&] { design.evaluate().layout_files(); }) == "");
}

TEST_CASE("three levels with a thousand transistors, passives and black boxes are clean") {
  const std::optional<Signoff> signoff = Signoff::find();
  for (const std::string& tech : technology_names()) {
    INFO(tech);
    const TemporaryFolder folder;
    const Result result =
        Design(write_large_design(folder, tech == "sky130" ? 10 : 2, tech)).evaluate({.aspect = 1});
    CHECK(error_of([&] { result.layout_files(); }) == "");
    CHECK(result.net("X1/X9/tail").total_ff > 0);
    if (signoff && tech != "generic") signoff->check(tech, result, "");
  }
}

TEST_CASE("a cascode mirror from the standard library is clean either way up") {
  for (const std::string model : {"nmos", "pmos"}) {
    const std::string netlist = fmt::format(
        ".subckt top in out bias rail\nM1 p in rail rail {0} w=8u l=1u\nM2 q in rail rail {0} w=8u l=1u\n"
        "M3 in bias p rail {0} w=8u l=0.5u\nM4 out bias q rail {0} w=8u l=0.5u\n.ends\n",
        model);
    const std::string side = model == "nmos" ? "south" : "north";
    for (const std::string style : {"precise", "guarded", "fast", "compact"}) {
      const std::string text = fmt::format(
          "import mirrors import styles use {} module top {{ cascode_mirror(M1, M2, M3, M4, supply: {}) }}",
          style, side);
      for (const std::string& tech : technology_names())
        CHECK(error_of([&] { design_of(netlist, text, tech).evaluate().layout_files(); }) == "");
    }
  }
}
