#include <numeric>

#include "formats/def/read_def.hpp"
#include "formats/gds/gds.hpp"
#include "interpreter/route/problem.hpp"
#include "support/signoff.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

Result in_outline(const std::string& circuit, const std::string& tech, const CellOutline& outline,
                  const Sizing& sizing = {}) {
  return Design({.netlist = {example_netlist(circuit)},
                 .layout_template = {circuit},
                 .technology = {tech},
                 .outline = outline})
      .evaluate(sizing);
}

std::vector<Box> pins_of(const Cell& top, const std::string& port) {
  std::vector<Box> boxes;
  for (const Connector& connector : top.connectors) {
    for (const Patch& patch : connector.patches) {
      if (top.nets[connector.net] == port) boxes.push_back(patch.box);
    }
  }
  return boxes;
}

/// A pin for every port, each in a slot of its own on any side and any metal.
CellOutline random_outline(const Result& free, const std::string& tech, Random& random) {
  const Layout layout = checked_layout(free, tech);
  const double side = std::ceil(std::max(free.width_um(), free.height_um())) + random.between(30, 50);
  CellOutline outline{side, side};
  std::vector<int> slots(4 * static_cast<size_t>(side / 6 - 2));
  std::iota(slots.begin(), slots.end(), 4);
  for (size_t port = 0; port < layout.top().port_count; ++port) {
    const int slot = random.pick(slots);
    std::erase(slots, slot);
    const Layer& layer = technology(tech)[random.pick(technology(tech).metals)];
    const double size = std::max(layer.width.um() > 1 ? 2.0 : 0.0, random.pick<double>({0.8, 1, 2}));
    const int step = slot / 4;
    const double across = slot % 2 == 0 ? 0 : side - size;
    const bool is_upright = slot % 4 < 2;
    outline.pins.push_back({layout.top().nets[NetId(port)], layer.name, is_upright ? across : 6.0 * step,
                            is_upright ? 6.0 * step : across, size, size});
  }
  return outline;
}

/// To repeat a failure on the command line.
std::string as_options(const CellOutline& outline) {
  std::string text = fmt::format("--outline {}x{}", outline.width_um, outline.height_um);
  for (const FixedPin& pin : outline.pins)
    text += fmt::format(" --pin {}={},{},{},{},{}", pin.port, pin.layer, pin.x_um, pin.y_um, pin.width_um,
                        pin.height_um);
  return text;
}

/// Each of the top cell's wires on one net has its image on another.
bool are_mirrored(const Cell& top, const std::string& left, const std::string& right, Length axis) {
  const auto is_imaged = [&](const Wire& wire) {
    const std::string& net = top.nets[wire.net];
    return (net != left && net != right) || std::ranges::any_of(top.wires, [&](const Wire& image) {
             return top.nets[image.net] == (net == left ? right : left) && image.layer == wire.layer &&
                    image.box() == reflected(wire.box(), axis);
           });
  };
  return std::ranges::all_of(top.wires, is_imaged);
}

/// A pair in a wide outline, with its inputs' pins at the bottom.
Result pair_with_pins_at(double inp_um, double inn_um, const std::string& statements = "") {
  const std::string netlist =
      ".subckt top inp inn a b t vss\nM1 a inp t vss nmos w=8u l=1u\nM2 b inn t vss nmos w=8u l=1u\n.ends\n";
  const std::string text = "module top {\ndiffpair(M1, M2)\npin inp west\npin inn east\nsymmetric inp, inn\n";
  CellOutline outline{100, 60, {{"inp", "m3", inp_um, 0, 1, 1}, {"inn", "m3", inn_um, 0, 1, 1}}};
  for (const char* port : {"a", "b", "t", "vss"})
    outline.pins.push_back({port, "m3", 60 + 4 * static_cast<double>(outline.pins.size()), 59, 1, 1});
  return Design({.netlist = {"n.spice", netlist},
                 .layout_template = {"t.cairo", text + statements + "}"},
                 .technology = {"sky130"},
                 .outline = outline})
      .evaluate({.refold = true});
}

FixedOutline def_with(const std::string& body) {
  return read_def(
      make_source("t.def", "UNITS DISTANCE MICRONS 2000 ;\nDIEAREA ( 0 0 ) ( 80000 60000 ) ;\n" + body),
      technology("sky130"));
}

}  // namespace

TEST_CASE("pins at random places on an outline are reached, on every metal and process") {
  const std::optional<Signoff> signoff = Signoff::find();
  for (int seed = 0; seed < case_count(60); ++seed) {
    Random random(static_cast<unsigned>(seed));
    const std::string& tech = technology_names()[static_cast<size_t>(seed) % technology_names().size()];
    const auto circuit =
        random.pick<std::string>({"ota5", "strongarm", "folded_cascode", "mirror137", "miller_opamp"});
    INFO("seed ", seed, ": ", circuit, " on ", tech);
    const CellOutline outline = random_outline(example(circuit, tech).evaluate(), tech, random);
    INFO(as_options(outline));
    const std::string error = error_of([&] {
      const Result result = in_outline(circuit, tech, outline);
      const Layout layout = checked_layout(result, tech);
      CHECK(layout.top().box ==
            Box{{0, Length::from_um(outline.width_um)}, {0, Length::from_um(outline.height_um)}});
      for (const FixedPin& pin : outline.pins) {
        const Box box = Box{{0, Length::from_um(pin.width_um)}, {0, Length::from_um(pin.height_um)}};
        CHECK(pins_of(layout.top(), pin.port) ==
              std::vector{box.shifted({Length::from_um(pin.x_um), Length::from_um(pin.y_um)})});
      }
      if (signoff && seed < 4 && tech != "generic") signoff->check(tech, result, "");
    });
    CHECK(error == "");
  }
}

TEST_CASE("a DEF file gives the outline, which the GDSII marks and a stored layout keeps") {
  const TemporaryFolder folder;
  const std::string example = source_path("examples/tutorial/");
  const Finished run =
      run_cairo({"layout", example + "buffer.spice", "-t", example + "buffer.cairo", "--tech", "sky130",
                 "--outline", example + "tile.def", "-o", folder.path()});
  CHECK_CONTAINS(run.output, "buffer: 60 x 40 um");
  const std::string gds = folder.read("buffer.gds");
  const GdsCell top = read_gds(gds, "buffer.gds", {}).back();
  const auto has = [&](GdsLayer layer, const Box& box) {
    return std::ranges::any_of(top.polygons, [&](const auto& entry) {
      return entry.first == layer && bounding_box(entry.second) == box;
    });
  };
  CHECK(has({235, 4}, {{0, 60'000}, {0, 40'000}}));
  CHECK(has({71, 16}, {{29'550, 30'450}, {0, 1'000}}));
  CHECK(has({71, 16}, {{1'000, 3'000}, {2'000, 38'000}}));
  CHECK(realize_symbolic({folder / "buffer.symbolic.json"}).at("buffer.gds") == gds);
}

TEST_CASE("an outline chooses the shape, and ports with no place go to its edge") {
  for (const CellOutline& outline : {CellOutline{14.5, 30}, CellOutline{40, 15}}) {
    const Result result =
        in_outline("ota5", "sky130", outline, {.parameters = {{"matched", "false"}}, .refold = true});
    const Layout layout = checked_layout(result);
    CHECK(result.warnings() == "");
    for (const char* port : {"inp", "inn", "out", "ibias", "vdd", "vss"})
      CHECK_FALSE(layout.top().box.grown(-1).contains(pins_of(layout.top(), port).at(0)));
  }
  CHECK_CONTAINS(in_outline("ota5", "sky130", {30, 30, {{"OUT", "met4", 10, 0, 1, 1}}}).warnings(),
                 "[pin_not_fixed]");
}

TEST_CASE("a cell stands between the pins of a symmetric pair, whose leads are mirror images") {
  const Result result = pair_with_pins_at(10, 49);
  CHECK(result.warnings() == "");
  CHECK(are_mirrored(checked_layout(result).top(), "inp", "inn", 30'000));

  const Result free = in_outline("ota5", "sky130", {60, 40}, {.refold = true});
  CHECK(free.warnings() == "");
  CHECK(are_mirrored(checked_layout(free).top(), "inp", "inn", 30'000));
}

TEST_CASE("leads that cannot be mirror images get a warning that says why") {
  const Result crossed = pair_with_pins_at(49, 10);
  CHECK_CONTAINS(crossed.warnings(),
                 "t.cairo:5:1: warning: the leads of 'inp' and 'inn' to the outline are not");
  CHECK_CONTAINS(crossed.warnings(), "with 'inp' on the left");
  CHECK(checked_layout(crossed).top().has_fixed_outline);
  CHECK_CONTAINS(pair_with_pins_at(1, 4).warnings(), "with its axis at x = 3 um");
}

TEST_CASE("a shield goes on along its net's lead") {
  const Result result = pair_with_pins_at(10, 49, "net inp, inn with shield: vss\n");
  CHECK(!contains(result.warnings(), "lead"));
  const Layout layout = checked_layout(result);
  const Cell& top = layout.top();
  for (const char* net : {"inp", "inn"}) {
    const Wire lead = std::ranges::max(top.wires, {}, [&](const Wire& wire) {
      return top.nets[wire.net] == net ? wire.box()[wire.axis()].size() : Length(0);
    });
    Length beside;
    for (const Wire& wire : top.wires) {
      if (top.nets[wire.net] == "vss" && wire.layer == lead.layer && wire.box().closer_than(500, lead.box()))
        beside += wire.box().common(lead.box())[lead.axis()].size();
    }
    CHECK(lead.box()[lead.axis()].size() > 10'000);
    CHECK(beside.um() > 1.6 * lead.box()[lead.axis()].size().um());
  }
}

TEST_CASE("an unused port gets its pin and no wire, and two pins of one port are joined") {
  const Design design(
      {.netlist = {"n.spice", ".subckt top d g ua[7] vss\nM1 d g vss vss nmos w=4u l=1u\n.ends\n"},
       .layout_template = {"t.cairo", "module top { transistor(M1) }"},
       .technology = {"sky130"},
       .outline = CellOutline{
           30,
           30,
           {{"ua[7]", "m4", 20, 29, 0.3, 1}, {"vss", "m4", 1, 1, 2, 28}, {"vss", "m4", 27, 1, 2, 28}}}});
  const Layout layout = checked_layout(design.evaluate());
  CHECK(std::ranges::count(layout.top().wires, NetId(2), &Wire::net) == 0);
  CHECK(pins_of(layout.top(), "ua[7]").size() == 1);
  CHECK(pins_of(layout.top(), "vss").size() == 2);
}

TEST_CASE("each mistake in an outline is named") {
  const std::vector<std::pair<CellOutline, std::string>> cases{
      {{8, 8}, "but the outline leaves"},
      {{30.001, 30}, "on the grid of 0.005"},
      {{-1, 30}, "must be from 0"},
      {{30, 30, {{"outt", "m4", 1, 0, 1, 1}}}, "did you mean 'out'"},
      {{30, 30, {{"tail", "m4", 1, 0, 1, 1}}}, "has no such port"},
      {{30, 30, {{"out", "poly", 1, 0, 1, 1}}}, "has no metal 'poly'"},
      {{30, 30, {{"out", "m4", 29.5, 0, 1, 1}}}, "beyond the outline"},
      {{30, 30, {{"out", "m4", 1, 0, 0.2, 1}}}, "narrower than the 0.3 um"},
      {{30, 30, {{"out", "m4", 1, 0, 1, 1}, {"inp", "m4", 2.1, 0, 1, 1}}}, "within 0.3 um of pin 'out'"},
  };
  for (const auto& entry : cases)
    CHECK_CONTAINS(error_of([&] { in_outline("ota5", "sky130", entry.first); }), entry.second);
  CHECK_CONTAINS(error_of([&] {
                   in_outline("ota5", "sky130", {40, 17}, {.aspect = 0.3});
                 }),
                 "[does_not_fit]");
}

TEST_CASE("DEF pins take their net's name, their ports and their orientation") {
  const FixedOutline outline = def_with(
      "# A comment ;\nPROPERTYDEFINITIONS DESIGN x STRING \"a ; b\" ; END PROPERTYDEFINITIONS\nPINS 1 ;\n"
      "- a.extra1 + NET a\\[0\\] + USE SIGNAL + PORT + LAYER met3 MASK 1 ( 0 0 ) ( 2000 4000 ) + FIXED ( "
      "20000 20000 ) W\n"
      "  + PORT + PLACED ( 40000 20000 ) FN + LAYER met4 ( 0 0 ) ( 2000 4000 );\nEND PINS\nSPECIALNETS 1 "
      ";\n- vss + USE GROUND ;\nEND SPECIALNETS\nEND DESIGN\n");
  CHECK(outline.box == Box{{0, 40'000}, {0, 30'000}});
  REQUIRE(outline.pins.size() == 2);
  CHECK(outline.pins[0].port == "a[0]");
  CHECK(outline.pins[0].box == Box{{8'000, 10'000}, {10'000, 11'000}});
  CHECK(outline.pins[1].box == Box{{19'000, 20'000}, {10'000, 12'000}});
  CHECK(outline.pins[1].layer == technology("sky130").metal(4));
}

TEST_CASE("what a DEF file holds and cannot be kept is an error at its line") {
  for (const char* body :
       {"PINS 1 ; - a + NET a ; END PINS", "PINS 1 ; - a + LAYER met4 ( 0 0 ) ( 9 9 ) ; END PINS",
        "PINS 1 ; - a + POLYGON met4 ( 0 0 ) ;", "PINS 1 ; - a + LAYER met9 ( 0 0 ) ( 9 9 ) ;",
        "PINS 1 ; - a + LAYER", "BLOCKAGES 1 ; - LAYER met4 RECT ( 0 0 ) ( 9 9 ) ;",
        "SPECIALNETS 1 ; - vss + ROUTED met4 9 ( 0 0 ) ( 9 * ) ;", "DIEAREA ( 5 0 ) ( 9 9 ) ;",
        "DIEAREA ( 0 0 ) ( 1e99 9 ) ;", "PINS 2 ;"})
    CHECK_CONTAINS(error_of([&] { def_with(body); }), "t.def:3:");
}
