#include <sstream>

#include "core/text/strings.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;
using doctest::Approx;
using Json = nlohmann::json;

namespace {

Finished size(const TemporaryFolder& folder, const std::string& circuit,
              const std::vector<std::string>& settings, const std::vector<std::string>& more = {}) {
  std::vector<std::string> words{"size", "-t", circuit, "--tech", "generic", "-o", folder.path()};
  for (const std::string& setting : settings) words.insert(words.end(), {"--set", setting});
  words.insert(words.end(), more.begin(), more.end());
  return run_cairo(words);
}

Json sized(const TemporaryFolder& folder, const std::string& circuit,
           const std::vector<std::string>& settings, const std::vector<std::string>& more = {}) {
  const Finished run = size(folder, circuit, settings, more);
  INFO(run.output);
  REQUIRE(run.status == 0);
  return report_in(folder, circuit);
}

/// The error of a plan for ota5 whose statements are on line 2.
std::string error_of_plan(const std::string& statements) {
  const TemporaryFolder folder;
  const Finished run =
      size(folder, "ota5", {}, {"--plan", folder.write("p.cairo", "plan p() {\n" + statements + "\n}\n")});
  CHECK(run.status != 0);
  return run.output;
}

}  // namespace

TEST_CASE("each amplifier's extracted layout meets its request in a bench of the test's own") {
  for (const std::string circuit : {"ota5", "folded_cascode", "miller_opamp", "differential_opamp"}) {
    INFO(circuit);
    const TemporaryFolder folder;
    const Json sizing = sized(folder, circuit, {"gbw=30MHz", "pm=70deg", "cload=2pF"})["sizing"];
    const std::string netlist = folder.read(circuit + ".pex.spice");
    const bool is_differential = circuit == "differential_opamp";
    std::string bench = "X1 " + split(netlist, '\n')[1].substr(circuit.size() + 9) + " " + circuit +
                        "\nVss vss 0 0\nVdrive drive 0 0 ac -1\n";
    for (const auto& [port, level] : sizing["bias"].items()) {
      if (port == "vcmfb") continue;
      bench += level.contains("amps") ? fmt::format("I{0} 0 {0} {1}\n", port, level["amps"].get<double>())
                                      : fmt::format("V{0} {0} 0 {1}\n", port, level["volts"].get<double>());
    }
    if (is_differential) {
      bench += fmt::format(
          "Bcm vcmfb 0 v={}+(v(outp)+v(outn)-v(vdd))/2\nC1 outp 0 2p\nC2 outn 0 2p\nEout out 0 outp outn 1\n",
          sizing["bias"]["vcmfb"]["volts"].get<double>());
    }
    bench +=
        "Cload out 0 2p\nL1 out inn 1e6\nCd drive inn 1\n.control\nac dec 100 1k 10g\nlet margin = 180 + 180 "
        "/ pi * cph(v(out))\n"
        "meas ac unity when vdb(out)=0 fall=1\nmeas ac pm find margin when vdb(out)=0 "
        "fall=1\nquit\n.endc\n.end\n";
    const auto measured = simulate_generic(netlist, bench);
    CHECK(measured.at("unity") == Approx(30.2e6).epsilon(is_differential ? 0.03 : 0.012));
    CHECK(measured.at("pm") > (is_differential ? 69 : 69.95));
    CHECK(sizing["layout_calls"] <= (is_differential ? 7 : 5));
    CHECK(sizing["slew_v_per_s"] > 10e6);
    CHECK(sizing["output_range_v"][1] > sizing["output_range_v"][0]);
    CHECK_CONTAINS(folder.read(circuit + ".bode.svg"), "<polyline");

    // The written netlist is an ordinary input, and gives the same transistors.
    const Result again =
        Design({{folder / (circuit + ".spice")}, {circuit}, {"generic"}}).evaluate({.keep_fingers = true});
    const Json devices = report_in(folder, circuit)["devices"];
    for (const auto& [name, device] : devices.items()) {
      if (device.contains("fingers"))
        CHECK(again.transistor(name).w_um == Approx(device["w_um"].get<double>()));
    }
  }
}

TEST_CASE("a five-transistor OTA's figures agree with hand calculation") {
  const TemporaryFolder folder;
  const Json report = sized(folder, "ota5", {"gbw=20MHz", "cload=3pF"});
  const Json& sizing = report["sizing"];
  const double tail = 2 * sizing["bias"]["ibias"]["amps"].get<double>();
  CHECK(sizing["power_w"].get<double>() / (3.3 * 1.5 * tail) == Approx(1).epsilon(0.04));
  CHECK(sizing["slew_v_per_s"].get<double>() / (tail / 3e-12) == Approx(1).epsilon(0.15));

  // The load's mismatch counts by the ratio of the two gm/Id, which is a half.
  const auto vth_sigma = [&](const char* name, double mv_um) {
    return mv_um * 1e-3 /
           std::sqrt(report["devices"][name]["w_um"].get<double>() *
                     report["devices"][name]["l_um"].get<double>());
  };
  CHECK(sizing["offset_sigma_v"].get<double>() / std::hypot(vth_sigma("M1", 9), vth_sigma("M3", 14) / 2) ==
        Approx(1).epsilon(0.05));
}

TEST_CASE("the report gives the offset of matched devices from their area and distance") {
  const auto matching = [](const std::string& body) {
    const char* netlist =
        ".subckt top a b x y vss\nM1 x a vss vss nmos w=16u l=1u\nM2 y b vss vss nmos w=16u l=1u\n.ends\n";
    return Json::parse(
        design_of(netlist, "module top {" + body + "}", "generic").evaluate().report())["matching"][0];
  };
  const Json centred = matching("diffpair(M1, M2)");
  CHECK(centred["distance_um"] == 0);
  CHECK(centred["sigma_vth_mv"].get<double>() == Approx(9.0 / 4));
  CHECK(centred["sigma_beta_percent"].get<double>() == Approx(0.7 / 4));

  const Json apart =
      matching("device p = transistor(M1) device q = transistor(M2) p with right: 500um q twins p, q");
  const double distance = apart["distance_um"];
  CHECK((distance > 500 && distance < 530));
  CHECK(apart["sigma_vth_mv"].get<double>() == Approx(std::hypot(9.0 / 4, 4e-3 * distance)).epsilon(1e-4));
}

TEST_CASE("the sized bootstrapped switch settles to its error at any input") {
  const TemporaryFolder folder;
  sized(folder, "bootstrap_switch", {"time=20ns", "error=0.00001", "cload=2pF"});
  for (const double input : {1.0, 3.3}) {
    const auto measured = simulate_generic(
        folder.read("bootstrap_switch.pex.spice"),
        fmt::format("Vdd vdd 0 3.3\nVin in 0 {0}\nVclk clk 0 pulse(0 3.3 20n 0.1n)\nVclkb clkb 0 pulse(3.3 0 "
                    "20n 0.1n)\n"
                    "X1 in out clk clkb vdd 0 bootstrap_switch\nC1 out 0 2p\nBleft left 0 "
                    "v=abs(1-v(out)/{0})\n.ic v(out)=0\n"
                    ".options reltol=1e-6 vntol=1e-9\n.tran 0.02n 41n\n.meas tran left find v(left) at=40n\n"
                    ".meas tran sooner find v(left) at=36n\n.end\n",
                    input));
    CHECK(measured.at("left") < 1e-5);
    if (input > 3) CHECK(measured.at("sooner") > 1e-5);
  }
}

TEST_CASE("the manual's own plan runs, and stands in the manual as it is") {
  const TemporaryFolder folder;
  const std::string plan = source_path("examples/mirror/mirror.plan.cairo");
  const Json report = sized(folder, "mirror137", {"error=0.12"}, {"--plan", plan});
  const double excess = report["sizing"]["measures"]["excess"];
  CHECK((excess <= 0.12 && excess > 0.105));
  CHECK_CONTAINS(read_bytes(source_path("docs/sizing.md")), read_bytes(plan));
}

TEST_CASE("sizing that knows no parasitics falls short, and sizing that knows all does not") {
  const Finished run = run_cairo({"size", "-t", "folded_cascode", "--tech", "generic", "--compare", "--set",
                                  "gbw=65MHz", "--set", "pm=65deg", "--set", "cload=3pF"});
  INFO(run.output);
  const auto margin = [&](const std::string& label) {
    std::istringstream row(run.output.substr(run.output.find("\n" + label + "  ") + label.size() + 1));
    std::string skipped;
    double degrees = 0;
    row >> skipped >> skipped >> skipped >> degrees;
    return degrees;
  };
  CHECK(margin("None") < 63);
  CHECK(margin("None") < margin("Real junctions"));
  CHECK(margin("Real junctions") < margin("Junctions of unfolded transistors"));
  CHECK(margin("Real junctions and wiring") == Approx(65.4).epsilon(0.008));
}

TEST_CASE("an unreachable specification names its limit and the best value") {
  const TemporaryFolder folder;
  const Finished fast = size(folder, "folded_cascode", {"gbw=40GHz"});
  CHECK(fast.status == 1);
  CHECK_CONTAINS(fast.output, "gbw cannot be made at least 40GHz: the best reached is ");
  CHECK_CONTAINS(fast.output, "current at its limit of 10mA");
  const Finished stable = size(folder, "folded_cascode", {"gbw=200MHz", "pm=89deg"});
  CHECK_CONTAINS(stable.output, "pm cannot be made at least 89deg");
  CHECK_CONTAINS(stable.output, "length at its limit of 350nm");
  CHECK(names_in(folder).empty());
}

TEST_CASE("mistakes in settings and plans are named at their line") {
  const TemporaryFolder folder;
  CHECK_CONTAINS(size(folder, "ota5", {"cload=3p"}).output, "write it like cload=1pF");
  CHECK_CONTAINS(size(folder, "ota5", {"gwb=3MHz"}).output, "did you mean 'gbw'");
  CHECK_CONTAINS(size(folder, "strongarm", {}).output, "[bad_plan]");
  for (const auto& [statements, message] : std::vector<std::pair<std::string, std::string>>{
           {"operate(M9, current: 1uA, l: 1um, gm_id: 10)", "no device 'M9'"},
           {"operate(M1, current: 1uA, l: 1um)", "two more values"},
           {"operate(M1, current: 1uA, l: 1um, gm_id: 60)", "is beyond nch"},
           {"operate([M1, M3], current: 1uA, l: 1um, gm_id: 9)", "of the same model"},
           {"let a = operate(M1, current: 1uA, l: 1um, gm_id: 9).gain", "has no 'gain'"},
           {"bias(tail: 1V)", "not a port"},
           {"bias(inp: 1V) open_loop(inp, inn, out, load: 1pF)", "'ibias' has no bias"},
           {"bias(inp: 1V, vdd: 3V, ibias: 1uA) open_loop(inp, inn, out, load: 1pF)",
            "M1 has no operating point"},
           {"let a = vary(1, 2) require(a: a, at_least: 1um, by: a)", "[wrong_unit]"},
           {"require(a: 1, at_least: 2)", "the best reached is 1"},
           {"let a = measured(delay: 1ns)", "no bench measures 'delay'"}}) {
    const std::string error = error_of_plan(statements);
    CHECK_CONTAINS(error, message);
    CHECK_CONTAINS(error, "p.cairo:2:");
  }
  CHECK_CONTAINS(error_of([] {
                   check_template({"t.cairo", "module top { bias(a: 1V) }"});
                 }),
                 "only in a plan");
}

TEST_CASE("the words that plans use are still free as names in a template") {
  const char* netlist =
      ".subckt top plan process aspect bias\nM1 plan process aspect bias nmos w=4u l=1u\n.ends\n";
  const char* body =
      "module top { device plan = transistor(M1) plan pin \"plan\", process west pin aspect east rail bias "
      "south }";
  CHECK(error_of([&] { design_of(netlist, body).evaluate().layout_files(); }) == "");
}
