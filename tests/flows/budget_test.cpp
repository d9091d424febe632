#include "flows/budget/bounds.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;
using doctest::Approx;
using Json = nlohmann::json;

namespace {

std::vector<double> bounds_for(const std::vector<double>& sensitivities, double least, double most,
                               double allowance) {
  std::vector<BoundedValue> values;
  values.reserve(sensitivities.size());
  for (const double sensitivity : sensitivities) values.push_back({0, least, most, {sensitivity}});
  return share_out(values, {allowance}).value_or(std::vector<double>{});
}

struct Example {
  std::string cell;
  std::string bench;
  std::vector<std::string> design;

  Finished run(const std::string& command, const TemporaryFolder& folder,
               const std::vector<std::string>& more) const {
    std::vector<std::string> words{command, "--tech", "generic", "-o", folder.path()};
    for (const std::vector<std::string>* part : {&design, &more})
      words.insert(words.end(), part->begin(), part->end());
    return run_cairo(words);
  }
};

Example comparator() {
  return {"strongarm", source_path("examples/comparator/bench.spice"), {example_netlist("strongarm")}};
}
Example amplifier() {
  return {"ota5",
          source_path("examples/amplifier/bench.spice"),
          {source_path("examples/amplifier/ota5.spice"), "--aspect", "2", "--set", "matched=false"}};
}

}  // namespace

TEST_CASE("the quadratic program gives the published bounds of the comparator COMPL") {
  const std::vector<double> microvolts_per_ohm{56.53, 16.76, 16.74, 16.74, 16.72, 11.83, 0.201};
  const auto check = [](const std::vector<double>& bounds, const std::vector<double>& expected,
                        double tolerance) {
    REQUIRE(bounds.size() == expected.size());
    for (size_t i = 0; i < bounds.size(); ++i) CHECK(std::abs(bounds[i] - expected[i]) <= tolerance);
  };
  check(bounds_for(microvolts_per_ohm, 1, 50, 800), {1.0, 7.4, 7.4, 7.4, 7.5, 19.9, 49.5}, 0.051);
  check(bounds_for(microvolts_per_ohm, 0, 50, 1000), {0, 10.79, 10.84, 10.84, 10.89, 22.33, 49.53}, 0.006);
  check(bounds_for({36, 36, 47, 47}, 1, 100, 3000), {30.16, 30.16, 8.82, 8.82}, 0.006);
  CHECK(bounds_for(microvolts_per_ohm, 1, 50, 100).empty());
}

TEST_CASE("with several limits the bounds keep all of them, and no feasible point nearby is more flexible") {
  for (int seed = 0; seed < case_count(30); ++seed) {
    Random random(static_cast<unsigned>(seed));
    std::vector<BoundedValue> values(5);
    for (BoundedValue& value : values)
      value = {0, 0, random.scale(0.1, 100), {random.scale(1e-12, 1e-9), random.scale(1e3, 1e6), 0}};
    const std::vector<double> room{random.scale(1e-10, 1e-8), random.scale(1e5, 1e7), 1};
    const auto cost = [&](const std::vector<double>& bounds) {
      std::vector<double> left = room;
      double total = 0;
      for (size_t i = 0; i < values.size(); ++i) {
        total += std::pow(1 - bounds[i] / values[i].most, 2);
        for (size_t limit = 0; limit < room.size(); ++limit)
          left[limit] -= values[i].sensitivities[limit] * bounds[i];
      }
      return left[0] < -1e-9 * room[0] || left[1] < -1e-9 * room[1] ? 1e9 : total;
    };
    const std::vector<double> bounds = *share_out(values, room);
    REQUIRE(cost(bounds) < 1e9);
    double best_nearby = 1e9;
    for (int trial = 0; trial < 300; ++trial) {
      std::vector<double> moved = bounds;
      for (double& bound : moved) bound *= random.scale(0.97, 1.03);
      best_nearby = std::min(best_nearby, cost(moved));
    }
    CHECK(best_nearby > cost(bounds) - 1e-6);
  }
}

TEST_CASE("pruning drops only what is negligible under every limit") {
  const std::vector<BoundedValue> values{
      {0, 0, 1, {0.3, 0}}, {0, 0, 1, {0.6, 0}}, {0, 0, 1, {0.7, 0}}, {0, 0, 1, {0, 5}}};
  CHECK(negligible(values, {100, 100}) == std::vector{true, true, false, false});
}

TEST_CASE("in each example the plain layout misses its budget, and the budgeted one meets it") {
  for (const auto& [example, plain_template] :
       {std::pair{comparator(), source_path("examples/comparator/strongarm.cairo")}, {amplifier(), "ota5"}}) {
    const std::string cell = example.cell;
    const std::string bench = read_bytes(example.bench);
    INFO(cell);
    const TemporaryFolder plain;
    const TemporaryFolder budgeted;
    const TemporaryFolder repeated;
    REQUIRE(example.run("layout", plain, {"-t", plain_template, "--rc"}).status == 0);
    REQUIRE(example
                .run("budget", budgeted,
                     {"-t", plain_template, "--bench", example.bench, "--lef", "--lyp", "--ap"})
                .status == 0);
    for (const char* extension : {".lef", ".lyp", ".ap"})
      CHECK(std::filesystem::exists(budgeted / (cell + extension)));
    const Json budget = report_in(budgeted, cell)["budget"];
    const auto excess = [&](const std::string& netlist) {
      const std::map<std::string, double> measured = simulate_generic(netlist, bench);
      double worst = 0;
      for (const auto& [name, facts] : budget["measures"].items()) {
        const double drift = measured.at(name) - facts["nominal"].get<double>();
        worst = std::max(
            {worst, drift / facts.value("allowed_rise", 1e300), -drift / facts.value("allowed_fall", 1e300)});
      }
      return worst;
    };
    const double of_whole = excess(budgeted.read(cell + ".pex.spice"));
    CHECK(excess(plain.read(cell + ".pex.spice")) > 1.2);
    CHECK(of_whole <= 1);
    CHECK(excess(budgeted.read(cell + ".critical.spice")) == Approx(of_whole).epsilon(0.01));
    CHECK(budgeted.read(cell + ".critical.spice").size() < budgeted.read(cell + ".pex.spice").size());
    REQUIRE(budget["bounds"].size() > 5);
    for (const Json& row : budget["bounds"]) CHECK(row["actual"] <= row["bound"]);

    // The saved template gives the same masks with no simulator, and holds a larger circuit to the bounds.
    const std::string saved = budgeted / (cell + ".budget.cairo");
    REQUIRE(example.run("layout", repeated, {"-t", saved}).status == 0);
    CHECK(repeated.read(cell + ".gds") == budgeted.read(cell + ".gds"));
    CHECK_CONTAINS(example.run("layout", repeated, {"-t", saved, "--set", "li=2u"}).output,
                   "[bound_exceeded]");
  }
}

TEST_CASE("an infeasible budget names the parasitics responsible, and a faulty one its fault") {
  const TemporaryFolder folder;
  const Example example = amplifier();
  const auto allowing = [&](const std::string& drift) {
    return example.run("budget", folder, {"-t", "ota5", "--bench", example.bench, "--allow", drift});
  };
  const Finished tight = allowing("gbw=-1%");
  CHECK(tight.status == 1);
  CHECK_CONTAINS(tight.output, "[infeasible_budget]");
  CHECK_CONTAINS(tight.output, "from junction(out)");
  CHECK_CONTAINS(allowing("gwb=1%").output, "did you mean 'gbw'");
  CHECK_CONTAINS(allowing("gbw=soon").output, "[bad_bench]");
  CHECK(names_in(folder).empty());
}

TEST_CASE("prefer sets a generator's options from outside, and pair bounds are held") {
  const char* netlist =
      ".subckt top a b x y vss\nM1 x a vss vss nmos w=12u l=1u\nM2 y b vss vss nmos w=4u l=1u\n.ends\n";
  const auto with = [&](const std::string& first, const std::string& last = "") {
    return design_of(netlist,
                     "module top { " + first + " transistor(M1, fingers: 2) transistor(M2) " + last + " }")
        .evaluate();
  };
  CHECK(with("prefer(M1, fingers: 6)").transistor("M1").fingers == 6);
  CHECK_CONTAINS(error_of([&] { with("", "prefer(M1, fingers: 6)"); }), "already drawn");
  CHECK_CONTAINS(error_of([&] { with("prefer(M1, segments: 6)"); }), "[unknown_option]");

  const Result plain = with("");
  for (const auto& bound :
       {std::pair{"max_coupling: [a", plain.net("x").coupling_ff.at("a")},
        {"max_mismatch: [y", std::abs(plain.net("x").total_ff - plain.net("y").total_ff)}}) {
    const auto error_at = [&](double share) {
      return error_of(
          [&] { with(fmt::format("net x with {}, {:.6f}fF]", bound.first, share * bound.second)); });
    };
    CHECK(error_at(1.01) == "");
    CHECK_CONTAINS(error_at(0.99), "[bound_exceeded]");
  }
}
