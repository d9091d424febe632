#include "flows/sweep/sweep.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/text/strings.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

Sweep sweep_of(const std::vector<std::string>& ranges, unsigned threads = 2) {
  Sweep sweep{
      .setup = {{example_netlist("ota5")}, {"ota5"}, {"sky130"}}, .nets = {"out"}, .threads = threads};
  for (const std::string& range : ranges) sweep.points.add_range(range);
  return sweep;
}

std::string rows_of(const Sweep& sweep) {
  std::ostringstream out;
  run_sweep(sweep, out, {});
  return out.str();
}

std::vector<std::string> sorted_rows(const std::string& text) {
  std::vector<std::string> rows = split(text, '\n');
  std::erase_if(rows, [](const std::string& row) { return row.empty() || row.starts_with("point,"); });
  std::ranges::sort(rows);
  return rows;
}

}  // namespace

TEST_CASE("a sweep gives the same bytes on any number of threads") {
  const std::vector<std::string> ranges{"wi=4u:40u:6:log", "matched=true,false", "aspect=0.5,2",
                                        "tech=sky130,generic"};
  const std::string rows = rows_of(sweep_of(ranges, 1));
  CHECK(sorted_rows(rows).size() == 48);
  CHECK(!contains(rows, "failed"));
  CHECK(rows_of(sweep_of(ranges, 5)) == rows);
}

TEST_CASE("a sweep's row is what the library gives, and a failed point stops nothing") {
  Sweep sweep = sweep_of({"wi=0.01u,12u"});
  sweep.json_lines = true;
  const std::vector<std::string> rows = split(rows_of(sweep), '\n');
  CHECK_CONTAINS(nlohmann::json::parse(rows.at(0))["error"].get<std::string>(), "below the minimum");
  CHECK(nlohmann::json::parse(rows.at(1))["nets"]["out"]["total_ff"].get<double>() ==
        doctest::Approx(example("ota5").evaluate({.sizes = {{"wi", 12e-6}}}).net("out").total_ff)
            .epsilon(1e-4));
}

TEST_CASE("points come from CSV as spreadsheets save it, and formulas stay text") {
  const std::string expected = rows_of(sweep_of({"wi=8u,12u", "aspect=2"}));
  for (const char* table :
       {"wi,aspect\n8u,2\n12u,2\n", "\"wi\";\"aspect\"\r\n8u; 2\r\n\r\n12u;2", "wi\taspect\n8u\t2\n12u\t2\n",
        "Input pair, wide\n\nwi;aspect\n8u;2\n12u;2\n", "Sizes,\nwi,aspect\n8u,2\n12u,2\n"}) {
    Sweep sweep = sweep_of({});
    sweep.points.add_table(make_source("p.csv", table));
    CHECK(rows_of(sweep) == expected);
  }
  CHECK(lower_case(rows_of(sweep_of({"WI=8U", "ASPECT=2", "Matched=FALSE", "TECH=SG13G2"}))) ==
        rows_of(sweep_of({"wi=8u", "aspect=2", "matched=false", "tech=sg13g2"})));
  CHECK(!contains(rows_of(sweep_of({"matched=TRUE,False"})), "failed"));
  CHECK_CONTAINS(rows_of(sweep_of({"wi==1+1"})), ",'=1+1,");
}

TEST_CASE("an interrupted sweep resumes, even after a torn row, but another sweep starts afresh") {
  const TemporaryFolder folder;
  const std::filesystem::path file = folder / "rows.csv";
  const Sweep sweep = sweep_of({"wi=4u:20u:12"}, 1);
  const auto interrupt = [&] {
    CHECK_THROWS(run_sweep(sweep, file, [](const SweepProgress& progress) {
      if (progress.done == 5) throw std::runtime_error("interrupted");
    }));
    folder.write("rows.csv.partial", folder.read("rows.csv.partial") + "6,ok,1");
  };
  interrupt();
  CHECK(run_sweep(sweep, file, {}).resumed == 5);
  CHECK(folder.read("rows.csv") == rows_of(sweep));
  CHECK(names_in(folder) == std::vector<std::string>{"rows.csv"});
  interrupt();
  CHECK(run_sweep(sweep_of({"wi=4u:21u:12"}), file, {}).resumed == 0);
}

TEST_CASE("shards run by GNU parallel make up the whole sweep") {
  if (!is_installed("parallel")) {
    skip("GNU parallel is not installed");
    return;
  }
  const TemporaryFolder folder;
  const Finished run = run_program({"parallel",
                                    "--quote",
                                    CAIRO_PROGRAM,
                                    "sweep",
                                    example_netlist("ota5"),
                                    "-t",
                                    "ota5",
                                    "--tech",
                                    "sky130",
                                    "--vary",
                                    "wi=4u:20u:10",
                                    "--nets",
                                    "out",
                                    "--shard",
                                    "{}/3",
                                    "-o",
                                    folder / "part{}.csv",
                                    ":::",
                                    "1",
                                    "2",
                                    "3"});
  INFO(run.output);
  REQUIRE(run.status == 0);
  CHECK(sorted_rows(folder.read("part1.csv") + folder.read("part2.csv") + folder.read("part3.csv")) ==
        sorted_rows(rows_of(sweep_of({"wi=4u:20u:10"}))));
}
