// The drawn circuit behaves as the netlist does.

#include <nlohmann/json.hpp>
#include <numbers>

#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

std::string one_transistor(const std::string& sizes) {
  return ".subckt cell d g vss\nXM1 d g vss vss sky130_fd_pr__nfet_01v8 " + sizes + "\n.ends\n";
}

nlohmann::json devices_of(const Result& result) { return nlohmann::json::parse(result.report())["devices"]; }

/// The magnitude of the impedance from `a` to the grounded `b` and `vss`, at 1 kHz.
double impedance(const Signoff& kit, const std::string& netlist) {
  const TemporaryFolder folder;
  folder.write("cell.spice", netlist);
  const Finished run = run_program(
      {"ngspice", "-b", "-D", "ngbehavior=hsa",
       folder.write(
           "bench.spice",
           fmt::format(
               "* impedance\n.include \"{}\"\n.include cell.spice\nX1 a 0 0 cell\nV1 a 0 0 ac 1\n.control\n"
               "ac lin 1 1k 1k\nlet ohms = 1 / mag(i(v1))\nprint ohms\nquit\n.endc\n.end\n",
               kit.path("sky130/models.spice")))});
  INFO(run.output);
  const size_t found = run.output.find("ohms = ");
  REQUIRE(found != std::string::npos);
  return std::stod(run.output.substr(found + std::string_view("ohms = ").size()));
}

}  // namespace

TEST_CASE("a stated finger is kept where folding would change the current, unless it is freed") {
  const Design design = draft_of(one_transistor("W=10 L=0.15 nf=1"));
  const Result kept = design.evaluate({.aspect = 1});
  CHECK(kept.transistor("XM1").fingers == 1);
  CHECK(kept.warnings() == "");
  const Result freed = design.evaluate({.aspect = 1, .refold = true});
  CHECK(freed.transistor("XM1").fingers > 1);
  CHECK(freed.transistor("XM1").w_um == 10);
}

TEST_CASE("with no fingers stated, folding is free, W is exact, and the change is told") {
  const Design design = draft_of(one_transistor("W=10 L=0.15"));
  for (const double aspect : {0.5, 1.0, 2.0, 4.0})
    CHECK(design.evaluate({.aspect = aspect}).transistor("XM1").w_um == 10);
  CHECK_CONTAINS(design.evaluate({.aspect = 1}).warnings(), "[current_changed]");
}

TEST_CASE("a finger too long for the taps is drawn as equal parts, also when fingers are kept") {
  const Result result = draft_of(one_transistor("W=80 L=0.5 nf=1")).evaluate({.keep_fingers = true});
  CHECK(error_of([&] { result.layout_files(); }) == "");
  CHECK(result.transistor("XM1").w_um == 80);
  CHECK(result.transistor("XM1").fingers == 4);
}

TEST_CASE("copies of one cell get the same fingers in any shape") {
  const Design design = draft_of(
      ".subckt unit d g s\nM1 d g s s nmos W=12u L=1u\n.ends\n.subckt cell d g vss\nX1 d g vss unit "
      "m=3\n.ends\n");
  for (const double aspect : {0.3, 1.0, 3.0}) {
    const Result result = design.evaluate({.aspect = aspect});
    REQUIRE(result.transistor_names().size() == 3);
    for (const std::string& name : result.transistor_names())
      CHECK(result.transistor(name).fingers == result.transistor("X1/M1").fingers);
  }
}

TEST_CASE("the equal resistors of a ladder are cut alike") {
  std::string netlist = ".subckt cell t0 t8 b0 b1 b2 b3 b4 b5 b6 b7 vss\n";
  for (int bit = 0; bit < 8; ++bit) {
    netlist += fmt::format(
        "XRS{0} t{0} t{1} vss sky130_fd_pr__res_high_po w=0.69 l=40\n"
        "XRA{0} b{0} m{0} vss sky130_fd_pr__res_high_po w=0.69 l=40\n"
        "XRB{0} m{0} t{1} vss sky130_fd_pr__res_high_po w=0.69 l=40\n",
        bit, bit + 1);
  }
  const Design design = draft_of(netlist + ".ends\n");
  for (const double aspect : {0.3, 3.0}) {
    const nlohmann::json devices = devices_of(design.evaluate({.aspect = aspect}));
    REQUIRE(devices.size() == 24);
    for (const nlohmann::json& device : devices) CHECK(device["ohms"] == devices["XRS0"]["ohms"]);
  }
}

TEST_CASE("passives are within 1% of their value in the process's own models") {
  const std::optional<Signoff> kit = Signoff::find();
  if (!kit) return;
  const auto drawn = [&](const std::string& card) {
    const Result result = draft_of(".subckt cell a b vss\n" + card + "\n.ends\n").evaluate({.aspect = 1});
    return impedance(*kit, result.layout_files().at("cell.lvs.spice"));
  };
  const auto near = [](double value) { return doctest::Approx(value).epsilon(0.01); };
  for (const double ohms : {200.0, 4.7e3, 330e3})
    CHECK(drawn(fmt::format("R1 a b {:g}", ohms)) == near(ohms));
  for (const double farads : {10e-15, 2e-12})
    CHECK(drawn(fmt::format("C1 a b {:g}", farads)) == near(1 / (2e3 * std::numbers::pi * farads)));
  const std::string sized = "XR1 a b vss sky130_fd_pr__res_high_po w=0.69 l=200";
  CHECK(drawn(sized) == near(impedance(*kit, ".subckt cell a b vss\n" + sized + "\n.ends\n")));
}

TEST_CASE("a width whose only exact counts are absurd is rounded, and stays compact") {
  // The exact counts are the divisors of 20 x 2311, and twenty fingers would be too wide.
  const Design design =
      draft_of(".subckt cell d g vss\nXM1 d g vss vss sg13_lv_nmos W=462.2u L=2u\n.ends\n", "sg13g2");
  const Result result = design.evaluate({.aspect = 1});
  CHECK(result.transistor("XM1").fingers < 200);
  CHECK(result.transistor("XM1").w_um == doctest::Approx(462.2).epsilon(0.005));
  CHECK(result.width_um() * result.height_um() < 2 * 462.2 * 2);
}
