#include <algorithm>

#include "formats/json.hpp"
#include "interpreter/extract/network.hpp"
#include "interpreter/power/bypasses.hpp"
#include "interpreter/power/rooms.hpp"
#include "interpreter/route/problem.hpp"
#include "support/process.hpp"
#include "support/random_circuit.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

const std::vector<std::string> foundries{"sky130", "gf180mcu", "sg13g2"};

constexpr const char* far_apart =
    ".subckt top a b x y vss\nM1 x a vss vss nmos w=8u l=1u\nM2 y b vss vss nmos w=8u l=1u\n*@current "
    "M1=0.1m\n"
    "*@current M2=0.1m\n.ends\n";

std::string two_far_apart(const std::string& options) {
  return fmt::format(
      "module top {{\ntransistor(M1) transistor(M2) with left: 300um, top: 10um\npin vss west\nnet vss with "
      "{}\n}}",
      options);
}

Json supply_of(const Result& result, const std::string& net) {
  return Json::parse(result.layout_files().at(result.cell() + ".report.json"))["supplies"][net];
}

/// Whether the top metal of the top cell lies over the body of a resistor.
bool covers_a_resistor(const Layout& layout, const Technology& tech) {
  std::vector<Box> metal;
  for (const Shape& shape : layout.top().shapes) {
    if (shape.layer == tech.metals.back()) metal.push_back(shape.box);
  }
  const BoxIndex mesh(metal);
  bool covers = false;
  for (const Occurrence& occurrence : flatten(layout).occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      covers = covers || (shape.role == Role::body && mesh.overlaps(shape.box));
    });
  }
  return covers;
}

/// The wires of a net that end on the top cell's edge.
ptrdiff_t stubs_of(const Cell& top, const std::string& net) {
  return std::ranges::count_if(top.wires, [&](const Wire& wire) {
    return top.nets[wire.net] == net && !top.box[wire.axis()].grown(-1).contains(wire.box()[wire.axis()]);
  });
}

}  // namespace

TEST_CASE("a loaded network has the voltages of Ohm's law") {
  // A ring of 1, 2 and 3 ohms from the root, with a stub of 4 ohms on its second node.
  Network network;
  for (int node = 0; node < 4; ++node) network.add_node();
  network.connect(0, 1, 1);
  network.connect(1, 2, 1 / 2.0);
  network.connect(2, 0, 1 / 3.0);
  network.connect(2, 3, 1 / 4.0);
  const auto [volts, ohms] = network.solve({0}, {0, 6, 0, 2});
  const std::vector<double> expected_volts{0, 6, 6, 14};
  const std::vector<double> expected_ohms{0, 5 / 6.0, 1.5, 5.5};
  for (size_t node = 0; node < 4; ++node) {
    CHECK(volts[node] == doctest::Approx(expected_volts[node]));
    CHECK(ohms[node] == doctest::Approx(expected_ohms[node]));
  }
}

TEST_CASE("the rooms round an obstacle are the four largest boxes") {
  std::vector<Box> rooms = rooms_between({{0, 10}, {0, 10}}, {{{4, 5}, {2, 7}}}, 1);
  std::ranges::sort(rooms, {}, &Box::area);
  CHECK(rooms ==
        std::vector<Box>{{{0, 10}, {0, 2}}, {{0, 10}, {7, 10}}, {{0, 4}, {0, 10}}, {{5, 10}, {0, 10}}});
  CHECK(rooms_between({{0, 10}, {0, 10}}, {{{4, 5}, {2, 7}}}, 4).size() == 2);
}

TEST_CASE("the drop along one wire is its current times its resistance") {
  const Result result = design_of(far_apart, two_far_apart("max_drop: 1V")).evaluate();
  const Json supply = supply_of(result, "vss");
  const Json& far = supply["devices"][1];
  CHECK(supply["current_ma"] == doctest::Approx(0.2));
  CHECK(supply["estimated"] == false);
  CHECK(far["name"] == "M2");
  // 300 um of m2, 0.28 um wide at 0.125 ohms a square, and some 5 ohms of straps and vias.
  CHECK(far["strap_ohm"] == doctest::Approx(300 / 0.28 * 0.125 + 5).epsilon(0.05));
  // Its contacts add some 20 ohms.
  CHECK(far["drop_mv"] == doctest::Approx(0.1 * (300 / 0.28 * 0.125 + 25)).epsilon(0.05));
}

TEST_CASE("a mesh brings a far device under five ohms, in the same area") {
  for (const std::string& tech : foundries) {
    INFO(tech);
    const Result plain = design_of(far_apart, two_far_apart("max_drop: 1V"), tech).evaluate();
    const Result meshed = design_of(far_apart, two_far_apart("mesh: true"), tech).evaluate();
    CHECK(supply_of(plain, "vss")["strap_ohm"] > 50);
    CHECK(supply_of(meshed, "vss")["strap_ohm"] < 5);
    CHECK(meshed.width_um() * meshed.height_um() <= plain.width_um() * plain.height_um());
    const Layout layout = checked_layout(meshed, tech);
    const Patch& pin = std::ranges::find(layout.top().connectors, NetId(4), &Connector::net)->patches[0];
    CHECK(pin.layer == technology(tech).metals.back());
    CHECK(pin.box.x.low == layout.top().box.x.low);
  }
}

TEST_CASE("bypasses bring a strap to its goal with no trunk, and take none of its wire for new metal") {
  const Technology& tech = technology("sky130");
  Layout layout = checked_layout(
      design_of(far_apart, "module top { transistor(M1) transistor(M2) with left: 30um\npin vss west }")
          .evaluate());
  const FlatLayout flat = flatten(layout);
  const NetId vss(4);
  const auto worst_ohms = [&] {
    return solve_supplies(flat, tech, {{vss}}).at(0).worst(&SupplyDrop::Device::strap_ohms).strap_ohms;
  };
  CHECK(worst_ohms() > 15);
  const MeshGoal goal{.net = vss, .ohms = usual_ohms, .loads = {.net = vss, .is_estimated = true}};
  CHECK(add_bypasses(flat, tech, {goal}, std::nullopt, layout.cells.back()).excess == 0);
  CHECK(worst_ohms() < 5);

  const Wire wire = std::ranges::max(layout.top().wires, {}, [](const Wire& w) { return w.box().width(); });
  Area drawn_twice = 0;
  for (const Shape& shape : layout.top().shapes) {
    CHECK(shape.layer != tech.metals.back());
    if (shape.layer == wire.layer && shape.box.overlaps(wire.box()))
      drawn_twice += shape.box.common(wire.box()).area();
  }
  CHECK(2 * drawn_twice < wire.box().area());
}

TEST_CASE("a pin that moves to the mesh leaves no stub behind") {
  const auto stubs = [](const std::string& options) {
    const std::string text =
        "module top {\ntransistor(M1) transistor(M2) with left: 40um, top: 10um\npin vss north\nnet vss "
        "with ";
    return stubs_of(checked_layout(design_of(far_apart, text + options + "\n}").evaluate()).top(), "vss");
  };
  CHECK(stubs("mesh: false") == 1);
  CHECK(stubs("mesh: true") == 0);
}

TEST_CASE("a trunk goes round matched resistors") {
  const Result result =
      design_of(".subckt top a b c x vss\nR1 a b 20k\nR2 b c 20k\nM1 x a vss vss nmos w=8u l=1u\n.ends\n",
                "module top {\nslice { resistor_array(R1, R2) with left: 15um, right: 15um, bottom: 15um\n"
                "transistor(M1) with top: 5um, bottom: 20um }\npin vss south\nnet vss with mesh: true\n}")
          .evaluate({.refold = true});
  CHECK(supply_of(result, "vss")["strap_ohm"] < 5);
  CHECK_FALSE(covers_a_resistor(checked_layout(result), technology("sky130")));
}

TEST_CASE("a drop above its bound names the net, the device and the value") {
  const std::string error = error_of([] { design_of(far_apart, two_far_apart("max_drop: 5mV")).evaluate(); });
  CHECK_CONTAINS(error, "t.cairo:4:1: error: 'vss' drops 1");
  CHECK_CONTAINS(error, " mV at M2, near (");
  CHECK_CONTAINS(error, "give the net 'mesh: true'");
  CHECK(error_of([] { design_of(far_apart, two_far_apart("max_drop: 5mV, mesh: true")).evaluate(); }) == "");
}

TEST_CASE("the regulator carries 50 mA, and refuses a current that its metal cannot") {
  const auto regulator = [](const std::string& tech, double aspect) {
    return example("ldo", tech)
        .evaluate({.sizes = {{"wo", 4000e-6}, {"fo", 400}, {"io", 50e-3}}, .aspect = aspect});
  };
  for (const std::string& tech : foundries) {
    INFO(tech);
    const Result result = regulator(tech, 0.5);
    for (const char* net : {"vdd", "vout"}) {
      const Json supply = supply_of(result, net);
      CHECK(supply["current_ma"] == doctest::Approx(50).epsilon(0.01));
      CHECK(supply["density_percent"] < 100);
      CHECK(supply["drop_mv"] < 20);
    }
    CHECK_FALSE(covers_a_resistor(checked_layout(result, tech), technology(tech)));
  }
  // Its rows are then so long that the bars over them would have to be wider than the rows are high.
  CHECK_CONTAINS(error_of([&] { regulator("gf180mcu", 3); }), "% of the electromigration limit of ");
}

TEST_CASE("in a fixed outline, a mesh starts at a pin that was placed and moves one that was not") {
  const Design design({.netlist = {example_netlist("ldo")},
                       .layout_template = {"ldo"},
                       .technology = {"sky130"},
                       .outline = CellOutline{90, 110, {{"vdd", "m4", 30, 108, 20, 2}}}});
  const Result result = design.evaluate();
  const Layout layout = checked_layout(result);
  const auto pin_of = [&](const std::string& port) {
    return std::ranges::find(layout.top().connectors, port,
                             [&](const Connector& c) { return layout.top().nets[c.net]; })
        ->patches[0];
  };
  CHECK(pin_of("vdd").box == Box{{30'000, 50'000}, {108'000, 110'000}});
  CHECK(pin_of("vout").layer == technology("sky130").metals.back());
  CHECK(stubs_of(layout.top(), "vout") == 0);
  for (const char* net : {"vdd", "vout"}) CHECK(supply_of(result, net)["density_percent"] < 100);
}

TEST_CASE("a mesh needs a port, and says when it finds no room") {
  const std::string inner =
      ".subckt top a x vss\nM1 x a t vss nmos w=8u l=1u\nM2 t a vss vss nmos w=8u l=1u\n.ends\n";
  CHECK_CONTAINS(
      error_of([&] { design_of(inner, "module top { stack(M1, M2) net t with mesh: true }").evaluate(); }),
      "t.cairo:1:28: error: 't' is not a port of 'top'");
  const Result covered = design_of(".subckt top a vss\nC1 a vss 200f\n.ends\n",
                                   "module top { capacitor(C1) net vss with mesh: true }")
                             .evaluate();
  CHECK_CONTAINS(covered.warnings(), "[no_mesh]");
  CHECK(std::ranges::none_of(checked_layout(covered).top().shapes, [](const Shape& shape) {
    return shape.layer == technology("sky130").metals.back();
  }));
}

TEST_CASE("the modulator's mesh is its own mirror image, and keeps off the capacitors") {
  const Result result = example("modulator").evaluate({.refold = true});
  const Layout layout = checked_layout(result);
  const FlatLayout flat = flatten(layout);
  std::vector<Box> metal;
  Box all = Box::none();
  for (const Shape& shape : layout.top().shapes) {
    if (shape.layer != technology("sky130").metals.back()) continue;
    metal.push_back(shape.box);
    all = all.hull(shape.box);
  }
  const BoxIndex mesh(metal);
  CHECK(std::ranges::all_of(metal,
                            [&](const Box& box) { return mesh.covers(reflected(box, all.x.centre())); }));
  for (const Occurrence& occurrence : flat.occurrences) {
    for (const KeepOut& keep_out : occurrence.cell->keep_outs) {
      if (keep_out.kind != KeepOut::Kind::avoid)
        CHECK_FALSE(mesh.overlaps(occurrence.transform(keep_out.box)));
    }
  }
  for (const char* net : {"vdd", "vss", "dvdd", "dvss"}) CHECK(supply_of(result, net)["strap_ohm"] < 25);
}

TEST_CASE("meshes over random circuits are clean") {
  for (const std::string& tech : foundries) {
    for (int seed = 0; seed < case_count(20); ++seed) {
      RandomCircuit circuit(technology(tech), static_cast<unsigned>(seed), 2 + seed % 5);
      circuit.layout_template.insert(circuit.layout_template.rfind('}'), "net vss, vdd with mesh: true\n");
      INFO(tech, " seed ", seed, " aspect ", circuit.sizing.aspect.value_or(0), "\n", circuit.netlist,
           circuit.layout_template);
      const std::string error = error_of([&] {
        design_of(circuit.netlist, circuit.layout_template, tech).evaluate(circuit.sizing).layout_files();
      });
      CHECK((error.empty() || is_only_antennas(error) ? "" : error) == "");
    }
  }
}
