#include <fstream>

#include "cairo_layout/data_files.hpp"
#include "core/geometry/box_index.hpp"
#include "core/text/strings.hpp"
#include "interpreter/route/problem.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

using Connections = std::vector<std::pair<std::string, std::string>>;

/// The shipped technology with two small tiles more: 130 um wide, and 120 with the analog supply.
Input with_small_tiles(const std::string& tech) {
  std::string text = technology_source({tech})->text;
  const std::string list = "\ntiles = [";
  REQUIRE(contains(text, list));
  text.insert(text.find(list) + list.size(),
              R"({ name = "small", width = 130, height = 90 },)"
              R"({ name = "small", width = 120, height = 90, analog_supply = true },)");
  return {tech + ".toml", text};
}

/// A made-up tile, whose digital buses have two bits.
Input small_tile(const std::string& tech = "sky130", int width_um = 130) {
  const std::string& analog_layer = technology(tech)[technology(tech).shuttle.stripe_layer].name;
  std::string text =
      fmt::format("UNITS DISTANCE MICRONS 10 ;\nDIEAREA ( 0 0 ) ( {}0 900 ) ;\nPINS 18 ;\n", width_um);
  for (int bit = 0; bit < 7; ++bit)
    text += fmt::format("- ua[{}] + LAYER {} ( 0 0 ) ( 20 20 ) + PLACED ( {} 0 ) N ;\n", bit, analog_layer,
                        100 + 150 * bit);
  int x = 200;
  for (const char* name : {"clk", "ui_in[0]", "ui_in[1]", "uo_out[0]", "uo_out[1]", "uio_in[0]", "uio_in[1]",
                           "uio_out[0]", "uio_out[1]", "uio_oe[0]", "uio_oe[1]"})
    text += fmt::format("- {} + LAYER m4 ( 0 0 ) ( 4 10 ) + PLACED ( {} 890 ) N ;\n", name, x += 40);
  return {"tile.def", text + "END PINS\n"};
}

Result example_in_tile(const std::string& circuit, const std::string& tech,
                       const Connections& connections = {}) {
  return Design({.netlist = {example_netlist(circuit)},
                 .layout_template = {circuit},
                 .technology = with_small_tiles(tech),
                 .tiny_tapeout = TinyTapeout{small_tile(tech), "", connections}})
      .evaluate();
}

Result drafted_in_tile(const std::string& netlist, const TinyTapeout& tile = {small_tile()}) {
  return Design({.netlist = {"n.spice", netlist},
                 .technology = with_small_tiles("sky130"),
                 .tiny_tapeout = tile})
      .evaluate();
}

std::string inverter(const std::string& ports = "a y vdd vss") {
  const std::vector<std::string> names = split(ports, ' ');
  return fmt::format(
      ".subckt top {0}\nM1 {2} {1} {4} {4} nmos w=2u l=1u\nM2 {2} {1} {3} {3} pmos w=2u l=1u\n.ends\n", ports,
      names[0], names[1], names[2], names[3]);
}

const Connector& tile_pin(const Cell& top, const std::string& name) {
  const auto found =
      std::ranges::find_if(top.connectors, [&](const Connector& pin) { return top.pin_name(pin) == name; });
  REQUIRE(found != top.connectors.end());
  return *found;
}

std::vector<Box> boxes_on(const Layout& layout, LayerId layer) {
  std::vector<Box> boxes;
  for (const Occurrence& occurrence : flatten(layout).occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.layer == layer) boxes.push_back(shape.box);
    });
  }
  return boxes;
}

}  // namespace

TEST_CASE("a tile has stripes of full height, idle outputs on ground, and nothing near idle analog pins") {
  for (const std::string tech : {"sky130", "sg13g2"}) {
    for (const std::string circuit : {"ota5", "strongarm", "miller_opamp", "mirror137"}) {
      INFO(circuit, " on ", tech);
      const ShuttleFacts& shuttle = technology(tech).shuttle;
      const Layout layout = checked_layout(example_in_tile(circuit, tech), tech);
      const Cell& top = layout.top();
      CHECK(top.name == "tt_um_" + circuit);
      CHECK(top.box == Box{{0, 130'000}, {0, 90'000}});
      CHECK(top.connectors.size() == 20);
      for (const char* supply : {"VGND", "VDPWR"}) {
        const Patch& stripe = tile_pin(top, supply).patches.at(0);
        CHECK(stripe.layer == shuttle.stripe_layer);
        CHECK(stripe.box.width() == shuttle.stripe_width);
        CHECK(stripe.box.y.contains(Interval{10'000, 80'000}));
      }
      for (const char* output : {"uo_out[0]", "uo_out[1]", "uio_out[1]", "uio_oe[0]"})
        CHECK(tile_pin(top, output).net == tile_pin(top, "VGND").net);
      CHECK(tile_pin(top, "ui_in[0]").net != tile_pin(top, "VGND").net);
      const Box zone = tile_pin(top, "ua[5]").patches.at(0).box.grown(shuttle.analog_clearance);
      CHECK(std::ranges::count_if(boxes_on(layout, shuttle.stripe_layer),
                                  [&](const Box& box) { return box.overlaps(zone); }) == 1);
    }
  }
}

TEST_CASE("ports go to the pins asked for, then to their namesakes, the stripes and the analog pins") {
  const Result result = example_in_tile("strongarm", "sky130",
                                        {{"outp", "uio_out[1]"}, {"VDD", "uio_oe[1]"}, {"inn", "ua[0]"}});
  CHECK(result.tile_connections() == Connections{{"VGND", "vss"},
                                                 {"VDPWR", "vdd"},
                                                 {"uio_out[1]", "outp"},
                                                 {"uio_oe[1]", "vdd"},
                                                 {"ua[0]", "inn"},
                                                 {"ua[1]", "inp"},
                                                 {"ua[2]", "outn"},
                                                 {"clk", "clk"}});
  CHECK(result.net("clk").total_ff > example("strongarm").evaluate().net("clk").total_ff);

  const Files files = result.layout_files();
  const std::string& verilog = files.at("tt_um_strongarm.v");
  for (const char* line : {"module tt_um_strongarm (\n  inout wire VGND,\n", "  input wire [1:0] ui_in,\n",
                           "  output wire [1:0] uo_out,\n", "  inout wire [6:0] ua,\n",
                           "  assign uio_oe[0] = VGND;\n", "  assign uio_oe[1] = VDPWR;\n"})
    CHECK_CONTAINS(verilog, line);
  CHECK(!contains(verilog, "assign uio_out[1]"));
  for (const char* pin :
       {"PIN VGND\n    DIRECTION INOUT ;\n    USE GROUND", "PIN VDPWR\n    DIRECTION INOUT ;\n    USE POWER",
        "PIN uo_out[0]\n    DIRECTION OUTPUT ;\n    USE SIGNAL", "PIN clk\n    DIRECTION INPUT"})
    CHECK_CONTAINS(files.at("tt_um_strongarm.lef"), pin);
  for (const char* line :
       {"  tiles: \"small\"\n  analog_pins: 3\n  uses_3v3: false\n", "  uio[1]: \"outp\"\n",
        "  ua[2]: \"outn\"\n  ua[3]: \"\"\n  ua[4]: \"\"\n  ua[5]: \"\"\n\n"})
    CHECK_CONTAINS(files.at("info.yaml"), line);
  CHECK(realize_symbolic({"s.json", files.at("tt_um_strongarm.symbolic.json")}, Input{"sky130"})
            .at("tt_um_strongarm.gds") == files.at("tt_um_strongarm.gds"));
}

TEST_CASE("a tile takes two grounds on one stripe, the analog supply, and a netlist in its own names") {
  const Result shifter =
      Design({.netlist = {example_netlist("level_shifter")},
              .layout_template = {"level_shifter"},
              .technology = with_small_tiles("sky130"),
              .tiny_tapeout =
                  TinyTapeout{small_tile("sky130", 120),
                              "mine",
                              {{"dvdd", "VDPWR"}, {"avdd", "VAPWR"}, {"dvss", "VGND"}, {"avss", "VGND"}}}})
          .evaluate();
  const Files files = shifter.layout_files();
  CHECK_CONTAINS(files.at("info.yaml"), "uses_3v3: true");
  CHECK_CONTAINS(files.at("tt_um_mine.lef"), "PIN VAPWR\n    DIRECTION INOUT ;\n    USE POWER");
  CHECK(!contains(files.at("tt_um_mine.lvs.spice"), "vss"));

  std::string netlist = inverter("ua[1] ua[0] VDPWR VGND uo_out[0] spare");
  netlist.replace(netlist.find("top"), 3, "tt_um_own");
  const Result own = drafted_in_tile(netlist);
  CHECK(own.tile_connections().size() == 4);
  const Layout layout = checked_layout(own);
  CHECK(layout.top().name == "tt_um_own");
  CHECK(tile_pin(layout.top(), "uo_out[0]").net == tile_pin(layout.top(), "VGND").net);
}

TEST_CASE("only in a tile does a high-resistance implant keep the shuttle's distance from an n-well") {
  const std::string netlist = R"(.subckt top a y vdd vss
XM1 y a vdd vdd sky130_fd_pr__pfet_01v8 W=4 L=0.5 nf=2
XR1 y vss vss sky130_fd_pr__res_xhigh_po W=0.69 L=8
.ends
)";
  const Technology& tech = technology("sky130");
  const auto is_too_near = [&](const std::string& arrangement, const std::optional<TinyTapeout>& tile) {
    const Layout layout =
        checked_layout(Design({.netlist = {"n.spice", netlist},
                               .layout_template = {"t.cairo", "module top { " + arrangement +
                                                                  " { resistor(R1), transistor(M1) } }"},
                               .technology = with_small_tiles("sky130"),
                               .tiny_tapeout = tile})
                           .evaluate());
    const BoxIndex wells(boxes_on(layout, tech.well));
    return std::ranges::any_of(boxes_on(layout, tech.find_layer("urpm")),
                               [&](const Box& implant) { return wells.overlaps(implant.grown(700)); });
  };
  CHECK((is_too_near("group", std::nullopt) || is_too_near("slice", std::nullopt)));
  for (const char* arrangement : {"group", "slice"})
    CHECK(!is_too_near(arrangement, TinyTapeout{small_tile()}));
}

TEST_CASE("a lead wider than its analog pin reaches it, with a warning of the pad's limit") {
  const Result result = example_in_tile("ldo", "sky130");
  CHECK_CONTAINS(result.warnings(),
                 "'vout' carries 5 mA, but the way from an analog pin to its pad takes 4 mA");
  CHECK(checked_layout(result).top().name == "tt_um_ldo");
  CHECK(!contains(example_in_tile("ldo", "sky130", {{"vout", "ua[0]"}, {"vout", "ua[1]"}}).warnings(),
                  "its pad"));
}

TEST_CASE("connections that would be a guess, a short or a rejected tile are errors") {
  const auto error_for = [](const Connections& connections, const std::string& ports = "a y vdd vss",
                            int width_um = 130) {
    return error_of([&] {
      drafted_in_tile(inverter(ports), {small_tile("sky130", width_um), "", connections});
    });
  };
  REQUIRE(error_for({}) == "");
  CHECK_CONTAINS(error_for({{"b", "clk"}}), "n.spice:1:");
  for (const auto& [connections, words] : std::vector<std::pair<Connections, std::string>>{
           {{{"b", "clk"}}, "has no port 'b'"},
           {{{"a", "ui_im[0]"}}, "did you mean 'ui_in[0]'"},
           {{{"vdd", "VAPWR"}}, "a tile with the analog supply"},
           {{{"vdd", "VGND"}, {"vdd", "VDPWR"}}, "would short VGND to VDPWR"},
           {{{"a", "clk"}, {"a", "ui_in[0]"}}, "would short ui_in[0] to clk"},
           {{{"a", "ua[0]"}, {"y", "ua[0]"}}, "ua[0] would short a to y"},
           {{{"vss", "ua[0]"}}, "the substrate is on 'vss'"},
           {{{"a", "ua[2]"}}, "ua[2] is used, but ua[1] is not"},
           {{{"a", "ua[6]"}}, "ua[6] reaches no pad"},
           {{{"a", "clk"}, {"y", "uo_out[0]"}}, "needs a port on ua[0]"},
           {{{"y", "uio_out[0]"}}, "only while uio_oe[0] is high"}})
    CHECK_CONTAINS(error_for(connections), words);
  CHECK_CONTAINS(error_for({{"idle", "clk"}}, "a y vdd vss idle"), "no device uses 'idle'");
  CHECK_CONTAINS(error_for({}, "a y vdd vss", 120), "which of the tile's pins feeds 'vdd'");
  CHECK_CONTAINS(error_for({}, "a y vdd3v3 vss"), "which of the tile's pins feeds 'vdd3v3'");
  CHECK_CONTAINS(error_for({}, "a y vdd vss", 125), "has no analog tile of 125 x 90 um");
  CHECK_CONTAINS(error_of([] { example_in_tile("folded_cascode", "sky130"); }), "none is left for vbn");
  CHECK_CONTAINS(error_of([] {
                   drafted_in_tile(inverter(), {small_tile(), "a b"});
                 }),
                 "cannot name a project");

  Input odd = small_tile();
  odd.text->replace(odd.text->find("clk"), 3, "ck");
  const std::string error = error_of([&] { drafted_in_tile(inverter(), {odd}); });
  CHECK_CONTAINS(error, "tile.def:11:3: error: pin 'ck' is none of a tile's");
}

TEST_CASE("a device on the shuttle's own metal is an error") {
  CHECK_CONTAINS(error_of([] {
                   drafted_in_tile(".subckt top a b\nXC1 a b sky130_fd_pr__cap_mim_m3_2 W=5 L=5\n.ends\n");
                 }),
                 "this draws on m5, which the shuttle keeps for its own supplies [forbidden_layer]");
}

TEST_CASE("the command quotes a project's description, and spares an info.yaml of the user's own") {
  const TemporaryFolder folder;
  write_files(folder.path(),
              {{"tile.def", *small_tile().text}, {"small.toml", *with_small_tiles("sky130").text}});
  const auto run = [&] {
    return run_cairo({"layout", example_netlist("ota5"), "-t", "ota5", "--tech", folder / "small.toml",
                      "--tiny-tapeout", folder / "tile.def", "--connect", "ibias=ua[0]", "--project", "amp",
                      "--info", "author=A \"B\"\\\ntiles: 8x2", "-o", folder.path()});
  };
  CHECK_CONTAINS(run().output, "  ua[0]      ibias\n");
  CHECK_CONTAINS(folder.read("info.yaml"), "  author: \"A \\\"B\\\"\\\\ tiles: 8x2\"\n");
  CHECK_CONTAINS(folder.read("info.yaml"), "  top_module: \"tt_um_amp\"\n");
  CHECK_CONTAINS(run().output, "checks clean");
  std::ofstream(folder / "info.yaml") << "project:\n";
  CHECK_CONTAINS(run().output, "is your own, so it is not replaced");
  CHECK(folder.read("info.yaml") == "project:\n");
}

TEST_CASE("a pair on analog pins has mirrored leads, whichever of the two is on the left") {
  for (const auto& [inp, inn] : {std::pair{"ua[2]", "ua[3]"}, {"ua[3]", "ua[2]"}}) {
    const Result result = example_in_tile("ota5", "sky130", {{"inp", inp}, {"inn", inn}});
    CHECK(!contains(result.warnings(), "[not_mirrored]"));
    const Layout layout = checked_layout(result);
    std::array<std::vector<Box>, 2> leads;
    for (const Wire& wire : layout.top().wires) {
      if (layout.top().nets[wire.net] == "ua[2]") leads[0].push_back(reflected(wire.box(), 48'500));
      if (layout.top().nets[wire.net] == "ua[3]") leads[1].push_back(wire.box());
    }
    CHECK(!leads[0].empty());
    CHECK(std::ranges::is_permutation(leads[0], leads[1]));
  }
}
