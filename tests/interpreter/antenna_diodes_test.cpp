#include "formats/json.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr const char* driver_and_small_gate =
    ".subckt top in out vss\nM1 x in vss vss nmos w=1u l=0.3u nf=1\nM2 out x vss vss nmos w=0.42u l=0.3u "
    "nf=1\n.ends\n";

/// The router bridges no net that has a stated current.
std::string apart_by(const std::string& distance) {
  return fmt::format(
      "module top {{\nslice {{ transistor(M1) transistor(M2) with bottom: {} }}\nnet x with current: 0.1mA "
      "}}",
      distance);
}

Json added_to(const Result& result) { return Json::parse(result.report()).value("antenna_dummies", Json()); }

}  // namespace

TEST_CASE("a gate that no bridge can save gets a diode, and a warning says so") {
  // On sg13g2, the driver's drain is diode enough.
  for (const char* tech : {"sky130", "gf180mcu"}) {
    INFO(tech);
    const Result result = design_of(driver_and_small_gate, apart_by("400um"), tech).evaluate();
    CHECK_CONTAINS(result.warnings(), "t.cairo:2:");
    CHECK_CONTAINS(result.warnings(), "'x' in 'top' would break an antenna rule");
    CHECK_CONTAINS(result.warnings(), "[antenna_protected]");
    CHECK_CONTAINS(result.layout_files().at("top.lvs.spice"), "M2_antenna_dummy1 vss x ");
    CHECK(added_to(result).size() == 1);
    CHECK(added_to(design_of(driver_and_small_gate, apart_by("4um"), tech).evaluate()).empty());
  }
}

TEST_CASE("both nets of a symmetric pair get the same diode") {
  const std::string netlist =
      ".subckt top inp inn a b vss\nM1 a inp vss vss nmos w=0.5u l=0.3u nf=1\nM2 b inn vss vss nmos w=0.5u "
      "l=0.3u nf=1\n.ends\n";
  const std::string text =
      "module top {\nlet left = transistor(M1)\nlet right = transistor(M2)\ntwins left, right\n"
      "group with bottom: 400um { left right }\npin inp, inn south with layer: m3\n"
      "net inp, inn with current: 0.1mA\nsymmetric inp, inn\nsymmetric a, b }";
  for (const char* tech : {"sky130", "gf180mcu", "sg13g2"}) {
    INFO(tech);
    const Result result = design_of(netlist, text, tech).evaluate();
    checked_layout(result, tech);
    const Json diodes = added_to(result);
    REQUIRE(diodes.size() == 2);
    CHECK(diodes.front()["w_um"] == diodes.back()["w_um"]);
    CHECK(diodes.front()["nets"] != diodes.back()["nets"]);
    CHECK(result.net("inp").total_ff / result.net("inn").total_ff == doctest::Approx(1).epsilon(0.005));
  }
}

TEST_CASE("an antenna that no diode can cure is an error, and nothing is added") {
  const Result result = design_of(driver_and_small_gate, apart_by("20mm"), "gf180mcu").evaluate();
  CHECK(added_to(result).empty());
  CHECK_CONTAINS(error_of([&] { result.layout_files(); }), "has an antenna ratio of");
}

TEST_CASE("the cuts on a long tap are too few to be an antenna for the narrow dummies on it") {
  const std::string netlist =
      ".subckt top a b c d vss\nM1 a b c vss nmos w=8u l=0.28u\nM2 b a d vss nmos w=8u l=0.28u\n.ends\n";
  const Result result =
      design_of(netlist,
                "module top { pair(M1, M2, fingers: 25, rows: 1, dummies: true, clear_gates: true) }",
                "gf180mcu")
          .evaluate({.refold = true});
  CHECK(error_of([&] { checked_layout(result, "gf180mcu"); }).empty());
  CHECK_FALSE(contains(result.warnings(), "antenna"));
}
