#include <sstream>
#include <thread>

#include "flows/simulate/bench.hpp"
#include "flows/simulate/device_table.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;
using doctest::Approx;

namespace {

namespace fs = std::filesystem;

/// Sizes with a stand-in for ngspice, and an empty cache.
Finished size_with(const TemporaryFolder& folder, const std::string& script) {
  fs::permissions(folder.write("bin/ngspice", "#!/bin/sh\n" + script), fs::perms::owner_all);
  return run_cairo({"size", "-t", "ota5", "--tech", "generic", "--timeout", "1", "-o", folder / "out"},
                   {"PATH=" + folder / "bin" + ":/bin", "XDG_CACHE_HOME=" + folder / "cache"});
}

bool is_running(const std::string& process) {
  std::string state;
  DiagnosticLog().attempt([&] { state = read_bytes("/proc/" + process + "/stat"); });
  return !state.empty() && !contains(state, ") Z ");
}

}  // namespace

TEST_CASE("a device table agrees with ngspice between its samples") {
  const Technology& tech = technology("generic");
  const Models models(tech, source_path("tech/generic.toml"), {});
  for (const double sign : {1.0, -1.0}) {
    const DeviceType& type = tech.generic(sign > 0 ? "nmos" : "pmos");
    const DeviceTable table = characterise(type, tech, models, {}, [] {});
    const Biased point = table.at({0.8e-6, 4e-6, 0.75, 0.3, BiasKey::gm_over_id, 12});
    const auto direct =
        simulate_generic(fmt::format("M1 d g 0 b {} w=4u l=0.8u\nVd d 0 {}\nVg g 0 {} ac 1\nVb b 0 {}\n",
                                     type.model, sign * 0.75, sign * point.vgs, -sign * 0.3),
                         ".control\nop\nlet id=abs(i(vd))\nprint id\nac lin 1 1meg 1meg\nlet "
                         "gm=abs(i(vd))\nlet cgg=abs(i(vg))/6.283e6\n"
                         "print gm\nprint cgg\nquit\n.endc\n.end\n");
    CHECK(point.amps * 4e-6 / direct.at("id") == Approx(1).epsilon(0.03));
    CHECK(direct.at("gm") / direct.at("id") == Approx(12).epsilon(0.03));
    CHECK(point.farads[4] * 4e-6 / direct.at("cgg") == Approx(1).epsilon(0.03));
    CHECK(table.junction(0).per_area / (sign > 0 ? 9e-4 : 1.3e-3) == Approx(1).epsilon(0.02));
    // The second time it comes from the cache.
    CHECK(characterise(type, tech, models, {}, [] { FAIL("ngspice ran again"); }).samples[99].gm ==
          table.samples[99].gm);
  }
}

TEST_CASE("the key of the cache follows the files that the models include, in the chosen section only") {
  const TemporaryFolder folder;
  const std::string library = folder.write(
      "all.lib", ".lib tt\n.include \"sub/tt.spice\"\n.endl\n.lib ss\n.include sub/ss.spice\n.endl\n");
  const auto key = [&](const std::string& typical, const std::string& slow) {
    folder.write("sub/tt.spice", typical);
    folder.write("sub/ss.spice", slow);
    return Models(technology("sky130"), {}, {library}).fingerprint();
  };
  CHECK(key("* a", "* a") == key("* a", "* b"));
  CHECK(key("* a", "* a") != key("* b", "* a"));
  CHECK_CONTAINS(error_of([&] { Models(technology("generic"), {}, {library}).fingerprint(); }),
                 "needs a section");
  CHECK_CONTAINS(error_of([&] { Models(technology("sky130"), {}, {library + ",ff"}).fingerprint(); }),
                 "no section 'ff'");
}

TEST_CASE("models are found under PDK_ROOT, whatever its path holds") {
  const TemporaryFolder folder;
  const std::string root = "my \"pdks\"; $x";
  const std::vector<std::string> command{
      "budget",
      example_netlist("mirror137"),
      "-t",
      "mirror137",
      "--tech",
      "sky130",
      "-o",
      folder / "out",
      "--bench",
      folder.write("bench.spice",
                   "*@allow level=5%\nI1 0 a 1u\nV1 b 0 1\nX1 a b b 0 mirror137\n.tran 1n 2n\n.meas tran "
                   "level find v(a) at=1n\n")};
  CHECK_CONTAINS(run_cairo(command, {"PDK_ROOT="}).output, "[no_models]");
  CHECK_CONTAINS(run_cairo(command, {"PDK_ROOT=" + folder / root}).output,
                 "has no 'sky130A/libs.tech/ngspice/sky130.lib.spice'");
  folder.write(root + "/sky130B/libs.tech/ngspice/sky130.lib.spice",
               ".lib tt\n.include ../fet.spice\n.endl\n");
  folder.write(
      root + "/sky130B/libs.tech/fet.spice",
      ".subckt sky130_fd_pr__nfet_01v8 d g s b w=1 l=1 nf=1 ad=0 as=0 pd=0 ps=0\nR1 d s 100k\n.ends\n");
  const Finished found = run_cairo(command, {"PDK_ROOT=" + folder / root});
  INFO(found.output);
  CHECK(found.status == 0);
}

TEST_CASE("a missing, failing or hanging ngspice gives its log, and leaves no process and no files") {
  const TemporaryFolder folder;
  const Finished missing = run_cairo({"size", "-t", "ota5", "--tech", "generic", "-o", folder / "out"},
                                     {"PATH=" + folder / "none"});
  CHECK(missing.status == 1);
  CHECK_CONTAINS(missing.output, "there is no ngspice on the PATH");

  const Finished failing = size_with(folder, "echo banner\necho 'Error: unknown subckt nch'\nexit 1\n");
  CHECK(failing.status == 1);
  CHECK_CONTAINS(failing.output, "| Error: unknown subckt nch");
  CHECK_CONTAINS(
      size_with(folder, "echo 'Undefined parameter [w]'\nseq 20\necho 'ERROR: fatal'\nexit 1\n").output,
      "| Undefined parameter [w]");
  CHECK_CONTAINS(size_with(folder, "exit 0\n").output, "did not finish every analysis");

  const Finished hanging =
      size_with(folder, "echo still going\nsleep 600 &\necho $$ $! >> '" + folder / "pids" + "'\nwait\n");
  CHECK_CONTAINS(hanging.output, "was stopped after 1 s");
  CHECK_CONTAINS(hanging.output, "| still going");
  std::istringstream processes(folder.read("pids"));
  for (std::string process; processes >> process;) {
    // A killed process takes a moment to go.
    for (int wait = 0; wait < 500 && is_running(process); ++wait)
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    CHECK_FALSE(is_running(process));
  }
  CHECK_FALSE(fs::exists(folder / "out"));
}

TEST_CASE("a bench runs as saved, with the cell's own definition replaced wherever it stands") {
  const TemporaryFolder folder;
  const std::string cell = ".SUBCKT Divider a b\nR1 a b 1k\n.ENDS\n";
  const std::string rest =
      "V1 in 0 1\nX1 in out\n+ divider\nR2 out 0 {load}\n.tran 1n 2n\n.MEASURE tran Level find v(out) "
      "at=1n\n.END\n";
  folder.write("my cells/cell.spice", ".param load=1k\n" + cell + ".end\n");
  for (const std::string& text :
       {fmt::format("A title\n.param load=1k\n{}{}", cell, rest),
        "* c\n.INCLUDE 'my cells/cell.spice'\n" + rest, ".param load=1k\n" + rest}) {
    const Bench bench(read_source(folder.write("bench.spice", text)), "divider");
    CHECK(bench.measures() == std::vector<std::string>{"level"});
    CHECK_FALSE(bench.has_models());
    const Simulation run(bench.job(".subckt divider a b\nR1 a b 3k\n.ends\n", nullptr, {}), {});
    CHECK(run.measure("level", {}) == Approx(0.25));
  }
  CHECK_CONTAINS(error_of([&] { Bench(make_source("b.spice", rest), "other").has_models(); }),
                 "no instance of 'other'");
}
