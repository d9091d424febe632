#include <nlohmann/json.hpp>

#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* two_grounds = R"(.subckt cell in out avdd avss dvss
M1 x in dvss dvss nmos w=1u l=0.5u
M2 x in avdd avdd pmos w=2u l=0.5u
M3 y x avss avss nmos w=2u l=0.5u
M4 out y avss avss nmos w=3u l=0.5u
M5 y x avdd avdd pmos w=3u l=0.5u
M6 avdd y out out nmos w=4u l=0.5u
.ends
)";

std::string substrate_of(const Result& result) { return nlohmann::json::parse(result.report())["substrate"]; }

}  // namespace

TEST_CASE("each further bulk net gets an isolated p-well, and the choice is told") {
  const std::optional<Signoff> signoff = Signoff::find();
  for (const std::string& tech : Signoff::technologies()) {
    INFO(tech);
    const Result result = draft_of(two_grounds, tech).evaluate();
    CHECK(error_of([&] { result.layout_files(); }) == "");
    CHECK(substrate_of(result) == "avss");
    CHECK(nlohmann::json::parse(result.report())["isolated_wells"].size() == 2);
    CHECK_CONTAINS(result.warnings(), "the substrate is on 'avss'; deep wells on 'avdd'");
    if (signoff) signoff->check(tech, result, "");
  }
}

TEST_CASE("a flag or a template chooses the substrate") {
  const Result by_flag =
      Design({.netlist = {"n.spice", two_grounds}, .technology = {"sky130"}, .substrate_net = "dvss"})
          .evaluate();
  const Result by_template = design_of(two_grounds, R"(module cell {
    transistor(M1) transistor(M2) transistor(M3) transistor(M4) transistor(M5) transistor(M6)
    net dvss with bulk: substrate
  })")
                                 .evaluate();
  for (const Result* result : {&by_flag, &by_template}) {
    CHECK(substrate_of(*result) == "dvss");
    CHECK(error_of([&] { result->layout_files(); }) == "");
  }
}

TEST_CASE("a substrate that cannot be is refused") {
  const auto error_with = [](const std::string& net) {
    return error_of([&] {
      Design({.netlist = {"n.spice", two_grounds}, .technology = {"sky130"}, .substrate_net = net})
          .evaluate();
    });
  };
  CHECK_CONTAINS(error_with("avdd"), "[bad_bulk]");
  CHECK_CONTAINS(error_with("nowhere"), "[missing_net]");
  CHECK_CONTAINS(error_of([] { draft_of(two_grounds, "generic").evaluate(); }), "[split_substrate]");
}

TEST_CASE("a resistor that must stay out of deep wells makes its ground the substrate, or is refused") {
  const std::string netlist =
      ".subckt top a b g vss other vdd\nXN0 a g vss vss sg13_lv_nmos w=2u l=1u\nXN2 b a vss vss sg13_lv_nmos "
      "w=2u l=1u\n"
      "XN1 b g other other sg13_lv_nmos w=2u l=1u\nXP0 a g vdd vdd sg13_lv_pmos w=2u l=1u\nXR1 a b other "
      "rppd w=1u l=4u\n.ends\n";
  CHECK(substrate_of(draft_of(netlist, "sg13g2").evaluate()) == "other");
  CHECK_CONTAINS(error_of([&] {
                   Design({.netlist = {"n.spice", netlist}, .technology = {"sg13g2"}, .substrate_net = "vss"})
                       .evaluate();
                 }),
                 "[split_substrate]");
}

TEST_CASE("the ring of a thick-oxide deep well keeps its own spacing round the smallest transistor") {
  const Design design = design_of(
      ".subckt top a g h vdd vss dvss\nXM1 a g dvss dvss sky130_fd_pr__nfet_01v8 W=3 L=0.15 nf=1\n"
      "XM2 a h vss vss sky130_fd_pr__nfet_g5v0d10v5 W=1 L=0.5 nf=1\n"
      "XM3 a h vdd vdd sky130_fd_pr__pfet_g5v0d10v5 W=1 L=0.5 nf=1\n.ends\n",
      "module top { transistor(M1), transistor(M2), transistor(M3) net vss with bulk: substrate }");
  CHECK(error_of([&] { design.evaluate().layout_files(); }) == "");
}
