#include <nlohmann/json.hpp>
#include <set>

#include "core/netlist/hierarchy.hpp"
#include "core/netlist/process_text.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// Its elements point into the deck.
Circuit top_of(const Deck& deck, const std::string& tech = "sky130") {
  const std::vector<const Subcircuit*> tops = top_cells(deck);
  REQUIRE(tops.size() == 1);
  return elaborate(deck, *tops[0], technology(tech));
}

Setup setup_of(const std::string& netlist, const std::string& tech = "sky130") {
  return {.netlist = {"n.spice", netlist}, .technology = {tech}};
}

std::string error_in(const std::string& netlist, const std::string& tech = "sky130") {
  return error_of([&] { Design(setup_of(netlist, tech)).evaluate(); });
}

}  // namespace

TEST_CASE("one buffer reads alike in every dialect") {
  for (const std::string file :
       {"xschem_bench.spice", "hspice.sp", "ltspice.net", "netlist.cdl", "spectre"}) {
    INFO(file);
    const Result result =
        Design({.netlist = {source_path("tests/dialects/" + file)}, .technology = {"generic"}}).evaluate();
    CHECK(result.cell() == "buffer");
    const nlohmann::json report = nlohmann::json::parse(result.report());
    std::multiset<std::tuple<std::string, double, double>> sizes;
    for (const nlohmann::json& device : report["devices"])
      sizes.emplace(device["model"], device["w_um"], device["l_um"]);
    CHECK(sizes == decltype(sizes){{"nch", 1, 0.5}, {"nch", 2, 0.5}, {"pch", 2, 0.5}, {"pch", 4, 0.5}});
    CHECK(result.net_names().size() == 5);
    CHECK(error_of([&] { result.layout_files(); }) == "");
  }
}

TEST_CASE("each dialect's numbers mean what its simulator says") {
  const auto ohms = [](const std::string& text) { return top_of(deck_of(text)).elements.at(0).value; };
  CHECK(ohms(".subckt r a b\nR1 a b 2M\n.ends\n") == doctest::Approx(2e-3));
  CHECK(ohms("*.MEGA\n.subckt r a b\nR1 a b 2M $[rp]\n.ends\n") == doctest::Approx(2e6));
  CHECK(ohms("subckt r a b\nR1 (a b) resistor r=2M\nends r\n") == doctest::Approx(2e6));
  CHECK(ohms("simulator lang=spectre\nparameters x=3K\nsimulator lang=spice\n.subckt r a b\nR1 a b "
             "{x}\n.ends\n") == doctest::Approx(3e3));
  CHECK(ohms(".subckt r a b\nR1 a b 4k7\n.ends\n.backanno\n") == doctest::Approx(4700));
  CHECK_CONTAINS(error_of([&] { ohms(".subckt r a b\nR1 a b 4k7\n.ends\n"); }), "[bad_expression]");
}

TEST_CASE("CDL's extensions give a resistor its model, bulk and sizes") {
  const Deck deck = deck_of(".subckt r a b sub\nRR0 a b 5k $SUB=sub $[rppd] $W=1u $L=20u\n.ends\n");
  const Circuit circuit = top_of(deck, "sg13g2");
  CHECK(circuit.elements.at(0).type->model == "rppd");
  CHECK(circuit.elements[0].length == Length(20'000));
  CHECK(circuit.elements[0].nets == std::vector<NetId>{NetId(0), NetId(1), NetId(2)});
}

TEST_CASE("devices outside any subcircuit are a cell, without its title and sources") {
  const std::string devices =
      "M1 out in net1 0 nmos w=2u l=1u\nM2 net1 net2 0 0 nmos w=2u l=1u\nV1 net2 0 1\n.op\n";
  for (const std::string title : {"", "My first stage\n", "Cascode stage version 2\n", "\n* a comment\n"}) {
    const Deck deck = deck_of(title + devices);
    const Circuit circuit = top_of(deck);
    CHECK(circuit.elements.size() == 2);
    CHECK(std::vector(circuit.nets.begin(),
                      circuit.nets.begin() + static_cast<ptrdiff_t>(circuit.port_count)) ==
          std::vector<std::string>{"out", "in", "net2", "0"});
    CHECK(circuit.warnings.at(0).code == Code::bench_left_out);
  }
}

TEST_CASE("a library is read only for what the netlist lacks, and then only its section") {
  const TemporaryFolder folder;
  folder.write("sizes.lib", ".lib slow\n.param w=9u\n.endl\n.lib typical\n.param w=3u\n.endl\n");
  folder.write("broken.lib", ".lib typical\n.subckt\n.endl\n");
  const auto width = [&](const std::string& library, const std::string& size) {
    const std::string text =
        fmt::format(".lib {} typical\n.subckt top d g s\nM1 d g s s nmos w={} l=1u\n.ends\n", library, size);
    return Design({.netlist = {folder.write("n.spice", text)}, .technology = {"sky130"}})
        .evaluate()
        .transistor("M1")
        .w_um;
  };
  CHECK(width("sizes.lib", "w") == 3);
  CHECK(width("broken.lib", "2u") == 2);
}

TEST_CASE("taps written as resistors join a bulk to its supply, and wrong ones are named") {
  const std::string cell =
      ".subckt top a y vdd vss\nM1 y a vss sub! sg13_lv_nmos w=1u l=1u\nM2 y a vdd well sg13_lv_pmos w=2u "
      "l=1u ng=2\n";
  const Result result =
      Design(
          setup_of(cell + "R1 vss sub! ptap1 A = 1p, P=4u\nXR2 vdd well ntap1 w=1u l=1u\n.ends\n", "sg13g2"))
          .evaluate();
  CHECK(result.net_names() == std::vector<std::string>{"a", "y", "vdd", "vss"});
  CHECK_CONTAINS(result.warnings(), "[taps_redrawn]");
  const std::string error = error_in(cell + "R1 vdd sub! ntap1\n.ends\n", "sg13g2");
  CHECK_CONTAINS(error, "'sub!' is the bulk of the n-channel M1");
  CHECK_CONTAINS(error, "'well', the well of M2, is tied to nothing");
}

TEST_CASE("the user can map models and set the unit, and the report says how sizes were read") {
  const std::string foreign = ".subckt top d g s\nM1 d g s s nch_25 w=1.5u l=600n nf=4 m=2\n.ends\n";
  CHECK_CONTAINS(error_in(foreign), "--model nch_25=");
  Setup setup = setup_of(foreign);
  setup.models["NCH_25"] = "sky130_fd_pr__nfet_g5v0d10v5";
  CHECK(Design(setup).evaluate().transistor("M1").w_um == 3);
  setup.width_per_finger = true;
  const Result result = Design(setup).evaluate();
  CHECK(result.transistor("M1").w_um == 12);
  CHECK(nlohmann::json::parse(result.report())["devices"]["M1"]["read_as"] ==
        "nch_25 w=1.5u l=600n nf=4 m=2: 2 x W 6 um, L 0.6 um; the unit of 1 m is SPICE's own; w is for each "
        "of 4 fingers");

  const std::string in_metres = ".subckt top d g s\nM1 d g s s sky130_fd_pr__nfet_01v8 w=1e-6 l=150e-9";
  const std::string error = error_in(in_metres + " stack=3\n.ends\n");
  CHECK_CONTAINS(error, "read as metres");
  CHECK_CONTAINS(error, "unknown parameter 'stack'");
  setup = setup_of(in_metres + " mult=2\n.ends\n");
  setup.scale = 1;
  CHECK(Design(setup).evaluate().transistor("M1").w_um == 1);
  CHECK_CONTAINS(Design(setup).evaluate().warnings(), "mult=2, but is drawn with m=1");
}

TEST_CASE("an instance with m is that many cells") {
  const Deck deck = deck_of(".subckt one a b\nR1 a b 1k\n.ends\n.subckt top a b\nX1 a b one m=3\n.ends\n");
  const Circuit circuit = top_of(deck);
  REQUIRE(circuit.elements.size() == 3);
  CHECK(circuit.elements[2].name == "X1_3");
}

TEST_CASE("a black box's definition brings the file's parameters that it uses") {
  const Deck deck =
      deck_of(".param unit=1u wn=2*unit other=5\n.subckt cell d g s\nM1 d g s s nmos w=wn l=1u\n.ends\n");
  const std::string text = process_text(deck, deck.subcircuits[0], technology("sky130"));
  CHECK(!contains(text, "other"));
  const Deck again = deck_of(text);
  CHECK(top_of(again).elements.at(0).width == Length(2000));
}

TEST_CASE("netlists that cannot be meant, or are past a limit, are refused at once") {
  std::string deep = ".subckt c0 a\nR1 a a 1k\n.ends\n";
  std::string wide = deep;
  for (int level = 1; level < 100; ++level)
    deep += fmt::format(".subckt c{} a\nX1 a c{}\n.ends\n", level, level - 1);
  for (int level = 1; level < 40; ++level)
    wide += fmt::format(".subckt c{0} a\nX1 a c{1}\nX2 a c{1}\n.ends\n", level, level - 1);
  std::string flat = ".subckt top a b\n";
  for (int i = 0; i < 600; ++i) flat += fmt::format("R{} a b 1k\n", i);
  for (const auto& row : std::vector<std::pair<std::string, std::string>>{
           {".subckt a p\nX1 p a\n.ends\n", "'a' calls itself"},
           {".subckt a p\nX1 p b\n.ends\n.subckt b p\nX1 p a\n.ends\n", "calls itself: a > b > a"},
           {deep, "nested more than 64 deep"},
           {wide, "more than 1000000 devices"},
           {flat, "at most 500"},
           {"* nothing\n", "no .subckt and no devices"},

           {".subckt top a b\nL1 a b 1n\n.ends\n", "L1 is not a device that can be laid out"},
           {".subckt top a b\n.include absent.inc\n.ends\n", "[unreadable_file]"},
           {"M0 (out Out 0 0) nmos w=1u l=1u\n", "differ only in letter case"}})
    CHECK_CONTAINS(error_in(row.first), row.second);
}

TEST_CASE("public netlists with logic cells and varactors are laid out as saved") {
  const std::optional<std::string> folder = path_from_environment("CAIRO_NETLISTS");
  const std::optional<std::string> pdk = path_from_environment("CAIRO_PDK");
  if (!folder || !pdk) return;
  const PdkRoot root(*pdk);
  for (const std::string name : {"sky130_ldo.spice", "sky130_comparator_latch.spice"}) {
    INFO(name);
    CHECK(error_of([&] { drafted({*folder + "/" + name}).evaluate().layout_files(); }) == "");
  }
}

TEST_CASE("the public netlists that cannot be laid out as saved say why") {
  const std::optional<std::string> folder = path_from_environment("CAIRO_NETLISTS");
  if (!folder) return;
  for (const auto& row : std::vector<std::array<std::string, 4>>{

           {"sg13g2_two_stage_ota.cdl", "sg13g2", "'bulk3'", "'bulk4'"},
           {"align_sky130_ota5t.sp", "sky130", "read as metres", "'stack'"},
           {"spectre_comparator.scs", "sky130", "'pch_25'", "--model"}}) {
    const std::string error =
        error_of([&] { Design({.netlist = {*folder + "/" + row[0]}, .technology = {row[1]}}); });
    CHECK_CONTAINS(error, row[2]);
    CHECK_CONTAINS(error, row[3]);
  }
}
