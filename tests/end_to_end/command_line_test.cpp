#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/text/strings.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

Finished run_on(const std::string& command, const std::string& circuit, const std::vector<std::string>& more,
                const std::string& tech = "sky130") {
  std::vector<std::string> words{CAIRO_PROGRAM, command, example_netlist(circuit), "-t", circuit,
                                 "--tech",      tech};
  words.insert(words.end(), more.begin(), more.end());
  return run_program(words);
}

}  // namespace

TEST_CASE("layout writes its files, the same each time, and parasitics prints the same report") {
  const TemporaryFolder first;
  const TemporaryFolder second;
  REQUIRE(run_on("layout", "ota5", {"-o", first / ""}).status == 0);
  REQUIRE(run_on("layout", "ota5", {"-o", second / ""}).status == 0);
  CHECK(names_in(first) == std::vector<std::string>{"ota5.gds", "ota5.lvs.spice", "ota5.pex.spice",
                                                    "ota5.report.json", "ota5.svg", "ota5.symbolic.json"});
  for (const std::string& name : names_in(first)) CHECK(first.read(name) == second.read(name));
  // With --refold nothing is warned of, and this netlist states no fingers that it could change.
  CHECK(run_on("parasitics", "ota5", {"--json", "--refold"}).output == first.read("ota5.report.json"));
  CHECK_CONTAINS(run_on("parasitics", "ota5", {}).output, "ota5 on sky130");
}

TEST_CASE("extract writes its files, but never over its input or after a failure") {
  const TemporaryFolder folder;
  const auto extract_from = [&](const std::string& name) {
    return run_program(
        {CAIRO_PROGRAM, "extract", folder / name, "--tech", "sky130", "--json", "-o", folder / "x"});
  };
  REQUIRE(run_on("layout", "ota5", {"-o", folder / ""}).status == 0);
  const std::string report = extract_from("ota5.gds").output;
  CHECK(folder.read("x/ota5.report.json") == report);
  CHECK_CONTAINS(folder.read("x/ota5.pex.spice"), ".subckt ota5 ");
  CHECK_CONTAINS(folder.read("x/ota5.spef"), "*D_NET out ");
  CHECK(extract_from("ota5.svg").status == 2);
  write_files(folder / "x", {{"ota5.spef", folder.read("ota5.gds")}});
  CHECK_CONTAINS(extract_from("x/ota5.spef").output, "would replace the input");
  CHECK((folder.read("x/ota5.spef") == folder.read("ota5.gds")));
  CHECK(folder.read("x/ota5.report.json") == report);
}

TEST_CASE("realize gives the same GDSII as layout") {
  for (const std::string& tech : technology_names()) {
    for (const std::string& circuit : circuit_names()) {
      INFO(tech, " ", circuit);
      const TemporaryFolder folder;
      REQUIRE(run_on("layout", circuit, {"--label-nets", "-o", folder / ""}, tech).status == 0);
      REQUIRE(run_program(
                  {CAIRO_PROGRAM, "realize", folder / (circuit + ".symbolic.json"), "-o", folder / "again"})
                  .status == 0);
      CHECK((folder.read(circuit + ".gds") == folder.read("again/" + circuit + ".gds")));
    }
  }
}

TEST_CASE("a stored symbolic layout of format 1 still opens whole") {
  const Files files = realize_symbolic({source_path("tests/stored/format1.symbolic.json")});
  CHECK((files.begin()->second == read_bytes(source_path("tests/stored/format1.gds"))));
}

TEST_CASE("a failed run leaves earlier outputs as they were") {
  const TemporaryFolder folder;
  REQUIRE(run_on("layout", "ota5", {"-o", folder / ""}).status == 0);
  const std::vector<std::string> names = names_in(folder);
  const std::string gds = folder.read("ota5.gds");
  CHECK(run_on("layout", "ota5", {"--height", "1", "-o", folder / ""}).status == 1);
  CHECK(run_on("layout", "ota5", {"--set", "M1.w=0.01u", "-o", folder / ""}).status == 2);
  CHECK(run_on("layout", "ota5", {"--set", "nothing=1", "-o", folder / ""}).status == 2);
  CHECK(run_on("layout", "ota5", {"--aspect", "1", "--width", "9", "-o", folder / ""}).status == 2);
  CHECK(names_in(folder) == names);
  CHECK((folder.read("ota5.gds") == gds));
}

TEST_CASE("no output replaces an input") {
  const std::string netlist = read_bytes(example_netlist("ota5"));
  const auto check = [&](const char* name, const char* command, bool is_included) {
    INFO(command, " on ", name);
    const TemporaryFolder folder;
    const std::string own = folder.write(name, netlist);
    const std::string given =
        is_included ? folder.write("bench.spice", "* bench\n.include " + std::string(name) + "\n") : own;
    const Finished run = run_cairo({command, given, "-t", "ota5", "--tech", "generic", "-o", folder / "."});
    CHECK(run.status == 2);
    CHECK_CONTAINS(run.output, "would replace the input");
    CHECK(folder.read(name) == netlist);
    CHECK(names_in(folder).size() == (is_included ? 2 : 1));
  };
  check("ota5.lvs.spice", "layout", false);
  check("ota5.pex.spice", "parasitics", false);
  check("ota5.spice", "size", false);
  check("ota5.spice", "size", true);

  const TemporaryFolder folder;
  const std::string amplifier = folder.write("biquad.spice", netlist);
  CHECK_CONTAINS(
      run_cairo({"filter", source_path("examples/filters/biquad.swc"), "--tech", "generic", "--no-layout",
                 "--amplifier", "ota5", "--amplifier-netlist", amplifier, "-o", folder.path()})
          .output,
      "would replace the input");
  CHECK(folder.read("biquad.spice") == netlist);

  const std::string points = folder.write("points.csv", "wi\n5u\n");
  CHECK(run_on("sweep", "ota5", {"--points", points, "-o", points}).status == 2);
  CHECK(folder.read("points.csv") == "wi\n5u\n");
}

TEST_CASE("a violation gives status 1, the template's line and a marker database, and no GDSII") {
  const TemporaryFolder folder;
  std::string strict = read_source(source_path("tech/sky130.toml"))->text;
  const std::string list = "enclosure = [\n";
  strict.insert(strict.find(list) + list.size(), "{ of = \"gate\", by = \"nsdm\", distance = 5 },\n");
  const Finished run =
      run_program({CAIRO_PROGRAM, "layout",
                   folder.write("n.spice", ".subckt top d g s\nM1 d g s s nmos w=2u l=1u\n.ends\n"), "-t",
                   folder.write("t.cairo", "module top {\n  transistor(M1)\n}\n"), "--tech",
                   folder.write("strict.toml", strict), "-o", folder / ""});
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.output, "t.cairo:2:3: error:");
  CHECK_CONTAINS(folder.read("top.failed.lyrdb"), "<item>");
  CHECK(std::ranges::count(names_in(folder), "top.gds") == 0);
}

TEST_CASE("limits on height and width hold") {
  const Design design = example("folded_cascode");
  const std::map<std::string, std::string> unmatched{{"matched", "false"}};
  for (const double limit : {16.0, 20.0, 30.0, 60.0}) {
    CHECK(design.evaluate({.parameters = unmatched, .height_um = limit}).height_um() <= limit);
    CHECK(design.evaluate({.parameters = unmatched, .width_um = limit}).width_um() <= limit);
  }
}

TEST_CASE("check passes every shipped template, and shapes lists and plots a staircase") {
  for (const std::string& circuit : circuit_names())
    CHECK(run_program({CAIRO_PROGRAM, "check", circuit}).status == 0);
  const TemporaryFolder folder;
  const Finished run = run_on("shapes", "miller_opamp", {"--plot", folder / "curve.svg"});
  const std::vector<std::pair<double, double>> sizes = example("miller_opamp").shape_curve().sizes_um;
  CHECK(sizes.size() > 5);
  CHECK(static_cast<size_t>(std::ranges::count(run.output, '\n')) == sizes.size() + 1);
  for (size_t i = 1; i < sizes.size(); ++i)
    CHECK((sizes[i].first > sizes[i - 1].first && sizes[i].second < sizes[i - 1].second));
  CHECK_CONTAINS(folder.read("curve.svg"), "<svg");
}

TEST_CASE("names from a netlist stay text in paths, pictures and reports") {
  const Files files = design_of(".subckt ../up <b>&x g s\nM1 <b>&x g s s nmos w=2u l=1u\n.ends\n",
                                "module top { transistor(M1) }")
                          .evaluate()
                          .layout_files({.spef = true});
  for (const auto& file : files) {
    CHECK(!contains(file.first, "/"));
    if (file.first.ends_with(".svg")) CHECK_CONTAINS(file.second, "&lt;b&gt;&amp;x");
    if (file.first.ends_with(".spef")) CHECK_CONTAINS(file.second, "\\<b\\>\\&x");
    if (file.first.ends_with(".report.json"))
      CHECK(nlohmann::json::parse(file.second)["nets"].contains("<b>&x"));
  }
}

TEST_CASE("a picture leaves room for its longest pin label") {
  const auto left_edge = [](const std::string& net) {
    const std::string svg =
        design_of(fmt::format(".subckt top {0} g s\nM1 {0} g s s nmos w=2u l=1u\n.ends\n", net),
                  "module top { transistor(M1) }")
            .evaluate()
            .layout_files()["top.svg"];
    return std::stod(svg.substr(svg.find("viewBox=\"") + 9));
  };
  CHECK(left_edge("REFERENCE_IN") < 2 * left_edge("d"));
}

TEST_CASE("each net of the SPEF file adds up to its reported capacitance") {
  const Result result = example("miller_opamp").evaluate();
  std::map<std::string, double> sums;
  std::string net;
  bool in_capacitances = false;
  for (const std::string& line :
       split(result.parasitics_files({.spef = true}).at("miller_opamp.spef"), '\n')) {
    if (line.starts_with("*D_NET")) net = split(line, ' ')[1];
    if (line.starts_with('*')) {
      in_capacitances = line == "*CAP";
    } else if (in_capacitances) {
      sums[net] += std::stod(split(line, ' ').back());
    }
  }
  for (const std::string& name : result.net_names())
    CHECK(sums[name] == doctest::Approx(result.net(name).total_ff).epsilon(1e-3));
}
