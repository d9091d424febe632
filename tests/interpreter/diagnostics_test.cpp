#include "support/gds_builder.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* netlist = R"(.subckt top a b x y vss
M1 x a t vss nmos w=4u l=1u
M2 y b t vss nmos w=4u l=1u
M3 t a vss vss nmos w=6u l=1u
.ends
)";

/// The statements under test go on line 2.
std::string error_with(const std::string& statements, const Sizing& sizing = {}) {
  return error_of(
      [&] { design_of(netlist, "module top {\n" + statements + "\n}").evaluate(sizing).layout_files(); });
}

constexpr const char* placed = "slice all { transistor(M3), diffpair(M1, M2) } ";

}  // namespace

TEST_CASE("each kind of mistake in a template has its code and its line") {
  const std::string ok = placed;
  REQUIRE(error_with(ok) == "");
  for (const auto& [code, statements] : std::vector<std::pair<std::string, std::string>>{
           {"syntax", "slice { transistor(M3) ) }"},
           {"unknown_name", "transistr(M1)"},
           {"duplicate_name", ok + "let n = 1 let n = 2"},
           {"wrong_type", ok + "let n = [1] * true"},
           {"wrong_unit", ok + "let n = 1um + 1pF"},
           {"bad_value", "diffpair(M1, M2) transistor(M3, fingers: 0)"},
           {"bad_arguments", "diffpair(M1, M2, M3)"},
           {"unknown_option", "diffpair(M1, M2) transistor(M3, dumies: true)"},
           {"assertion_failed", ok + "assert M1.w > M3.w, \"too narrow\""},
           {"missing_device", ok + "transistor(M9)"},
           {"missing_net", ok + "pin nowhere west"},
           {"placed_twice", ok + "transistor(M3)"},
           {"unmatched_devices", "transistor(M2) pair(M1, M3)"},
           {"no_shape", "diffpair(M1, M2) transistor(M3, fingers: 1000)"},
           {"wire_short", ok + "wire M1.d { vertical m3 to M3.d }"},
           {"wire_rule", ok + "wire M1.s { vertical m3 to M3.d width 0.01um }"},
           {"wire_misses", ok + "wire M1.s { horizontal m2 to M3.d }"},
           {"bound_exceeded", ok + "net x with max_capacitance: 0.01fF"},
           {"limit_exceeded", ok + "let n = f(0) } function f(n) { return f(n + 1)"}}) {
    const std::string error = error_with(statements);
    const std::string tag = "[" + code + "]";
    INFO(tag);
    CHECK_CONTAINS(error, tag);
    CHECK_CONTAINS(error, "t.cairo:2:");
  }
}

TEST_CASE("a device that the template leaves out is an error") {
  const std::string error = error_with("diffpair(M1, M2)");
  CHECK_CONTAINS(error, "[unplaced_device]");
  CHECK_CONTAINS(error, "M3");
}

TEST_CASE("each way in which a tile or the finishing fails has its code") {
  const std::string plain = "module top { " + std::string(placed) + "}";
  const auto error_in = [](const Setup& setup) { return error_of([&] { Design(setup).evaluate(); }); };
  const auto in_tile = [&](const std::string& statements, const std::string& pin) {
    std::string tech = read_source(source_path("tech/sky130.toml"))->text;
    tech.replace(tech.find("{ gds = [72, 20] }"), 18, "{ gds = [69, 20] }");
    const std::string def = "UNITS DISTANCE MICRONS 100 ; DIEAREA ( 0 0 ) ( 16100 22576 ) ; PINS 1 ; - " +
                            pin + " + LAYER m4 ( 0 0 ) ( 100 100 ) + PLACED ( 0 0 ) N ; END PINS";
    return error_in({.netlist = {"n.spice", ".subckt top a vss\nM1 a a vss vss nmos w=4u l=1u\n.ends\n"},
                     .layout_template = {"t.cairo", "module top { " + statements + " }"},
                     .technology = {"t.toml", tech},
                     .tiny_tapeout = TinyTapeout{{"t.def", def}}});
  };
  std::string wide_margins = read_source(source_path("tech/sg13g2.toml"))->text;
  wide_margins.replace(wide_margins.find("margin = 6,"), 11, "margin = 19,");
  CHECK_CONTAINS(in_tile("transistor(M1)", "pad"), "[bad_tile]");
  CHECK_CONTAINS(in_tile("transistor(M1)", "ua[0]"), "[forbidden_layer]");
  CHECK_CONTAINS(error_with(placed, {.check_density = true}), "[density]");
  CHECK_CONTAINS(error_in({.netlist = {"n.spice", netlist},
                           .layout_template = {"t.cairo", plain},
                           .technology = {"t.toml", wide_margins},
                           .outline = CellOutline{100, 60, {{"vss", "m3", 0, 0, 40, 60}}}}),
                 "[too_wide]");
}

TEST_CASE("each fault in a file of masks has its code and its place") {
  const auto wire = [] { return GdsBuilder(technology("sky130")).box("m1", {{0, 9000}, {0, 500}}); };
  const Box square{{1000, 2000}, {3000, 4000}};
  const auto diagnostics_for = [](const std::string& bytes) {
    std::string warnings;
    const std::string error = error_of([&] {
      warnings = Extraction({"m.gds", bytes}, {"sky130"}).warnings();
    });
    return error + warnings;
  };
  const std::string sound = wire().bytes();
  REQUIRE(diagnostics_for(sound) == "");
  for (const auto& [code, words, bytes] : std::vector<std::array<std::string, 3>>{
           {"unknown_layer", "999/7: 1 shape(s), the first at (1, 3) um",
            wire().polygon(GdsLayer{999, 7}, corners_of(square)).bytes()},
           {"unknown_device", "(1.5, 3.5) um: poly crosses",
            wire().box("diff", square).box("poly", square).bytes()},
           {"unknown_device", "(1.5, 3.5) um: the marker pnp", wire().box("pnp", square).bytes()},
           {"unknown_device", "lacks a terminal", wire().box("capm", square).bytes()},
           {"loose_cut", "via1 at (1.5, 3.5) um", wire().box("via1", square).bytes()},
           {"labels_shorted", "'a' on m1 at (0, 0) um is shorted to 'b' on m1 at (9, 0) um",
            wire().label("m1", {}, "a").label("m1", {9000, 0}, "b").bytes()},
           {"labels_shorted", "the substrate meets tap at (1.5, 3.5) um",
            wire().box("tap", square).label("pwell", {}, "a").label("tap", square.centre(), "b").bytes()},
           {"label_repeated", "is called 'A_2'",
            wire().box("m1", square).label("m1", {}, "a").label("m1", square.centre(), "A").bytes()},
           {"label_on_nothing", "'a' on m2 at (0, 0) um", wire().label("m2", {}, "a").bytes()},
           {"label_respelled", "'a=1' is written a_1", wire().label("m1", {}, "a=1").bytes()},
           {"bad_layout_file", "is cut short", sound.substr(0, sound.size() - 6)},
           {"bad_layout_file", "is cut short", gzipped(sound).substr(0, 30)},
           {"bad_layout_file", "lacks the cell 'x', which 'top' uses", wire().place("x", {}, {}).bytes()},
           {"bad_layout_file", "holds itself: x > y > x",
            wire().place("x", {}, {}).cell("x").place("y", {}, {}).cell("y").place("x", {}, {}).bytes()},
           {"bad_layout_file", "has no shapes on the layers of sky130",
            GdsBuilder(technology("sky130")).bytes()},
           {"bad_usage", "2 top cells: top, x", wire().cell("x").bytes()},
           {"limit_exceeded", "once it is flat",
            wire().array("x", 30'000, 30'000, {1, 1}).cell("x").bytes()}}) {
    CHECK_CONTAINS(diagnostics_for(bytes), "[" + code + "]");
    CHECK_CONTAINS(diagnostics_for(bytes), words);
  }
}

TEST_CASE("a wire that runs into another net is a short at its line") {
  const std::string error =
      error_with(std::string(placed) +
                 "\nwire M1.d { horizontal m2 to all.left - pitch\n vertical m3 to all.top + pitch }\nwire "
                 "M2.d { horizontal m2 to all.left - pitch\n vertical m3 to all.top + pitch }");
  CHECK_CONTAINS(error, "[wire_short]");
  CHECK((contains(error, "t.cairo:5:") || contains(error, "t.cairo:6:")));
}

TEST_CASE("a diagnostic shows the line, a caret and a hint, and a run gives several") {
  const std::string error = error_of([] {
    check_template({"t.cairo", "module top {\n  transistr(M1)\n  let n = 1um + 2\n}\n"});
  });
  CHECK_CONTAINS(error, "t.cairo:2:3: error:");
  CHECK_CONTAINS(error, "|   transistr(M1)\n");
  CHECK_CONTAINS(error, "|   ^~~~~~~~~");
  CHECK_CONTAINS(error, "did you mean 'transistor'");
  CHECK_CONTAINS(error, "t.cairo:3:");
}

TEST_CASE("an impossible height states the least one, which can then be had") {
  const std::string error = error_with(placed, {.height_um = 1});
  const std::string words = "the least possible height is ";
  REQUIRE(contains(error, words));
  const double least = std::stod(error.substr(error.find(words) + words.size()));
  CHECK(error_with(placed, {.height_um = least}) == "");
  CHECK_CONTAINS(error_with(placed, {.height_um = least - 0.01}), "[does_not_fit]");
}

TEST_CASE("damaged templates and netlists give a layout or a diagnostic, never anything else") {
  const std::string right_template =
      read_source(source_path("templates/folded_cascode/folded_cascode.cairo"))->text;
  const std::string right_netlist = read_source(example_netlist("folded_cascode"))->text;
  for (int seed = 0; seed < case_count(300); ++seed) {
    Random random(static_cast<unsigned>(seed));
    std::array texts{right_template, right_netlist};
    std::string& text = texts.at(static_cast<size_t>(seed % 2));
    const auto anywhere = [&] {
      return static_cast<size_t>(random.between(0, static_cast<int>(text.size()) - 1));
    };
    const std::string piece = text.substr(anywhere(), static_cast<size_t>(random.between(0, 8)));
    const size_t at = anywhere();
    text.replace(at, static_cast<size_t>(random.between(0, 8)), piece);
    INFO("seed ", seed);
    const std::string error = error_of([&] { design_of(texts[1], texts[0]).evaluate(); });
    CHECK((error.empty() || contains(error, "hint: ")));
  }
}
