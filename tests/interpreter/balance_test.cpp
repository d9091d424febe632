#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

double difference(double a, double b) { return 2 * std::abs(a - b) / (a + b); }

}  // namespace

TEST_CASE("at random sizes, the shipped templates' symmetric nets agree within 0.5% and 2%") {
  const std::map<std::string, std::map<std::string, double>> widths{
      {"ota5", {{"wi", 10e-6}, {"wp", 12e-6}}},
      {"strongarm", {{"wi", 12e-6}}},
      {"folded_cascode", {{"wi", 14e-6}, {"wt", 33e-6}, {"ws", 10e-6}, {"wn", 4e-6}, {"wc", 16e-6}}},
      {"differential_opamp", {{"wi", 43e-6}, {"wc", 28e-6}, {"wx", 10e-6}}}};
  Random random(17);
  for (const auto& entry : widths) {
    const std::string& circuit = entry.first;
    for (const std::string name : {"sky130", "gf180mcu", "sg13g2"}) {
      const Design design = example(circuit, name);
      for (int round = 0; round < case_count(3); ++round) {
        Sizing sizing{.aspect = random.scale(0.4, 2.5), .refold = true};
        for (const auto& [size, width] : entry.second)
          sizing.sizes[size] = std::round(1e7 * width * random.scale(0.3, 4)) / 1e7;
        const Result result = design.evaluate(sizing);
        checked_layout(result, name);
        const nlohmann::json report = nlohmann::json::parse(result.report());
        for (const nlohmann::json& pair : report.at("symmetric")) {
          INFO(circuit, " ", name, " ", round, " ", pair.dump());
          const NetFigures left = result.net(pair.at("left").get<std::string>());
          const NetFigures right = result.net(pair.at("right").get<std::string>());
          CHECK(difference(left.total_ff, right.total_ff) < 0.005);
          CHECK(difference(left.max_ohms, right.max_ohms) < 0.02);
        }
      }
    }
  }
}

TEST_CASE("a tab makes up for a wire that passes only one of two symmetric nets") {
  const std::string netlist =
      ".subckt top a b c d s vss\nM1 d a s vss nmos w=8u l=1u\nM2 d b s vss nmos w=8u l=1u\n"
      "M3 c c vss vss nmos w=1u l=1u\n.ends\n";
  const std::string twins =
      "module top { device l = transistor(M1) device r = transistor(M2)\n"
      "slice { group with left: 6um, right: 6um { l, r }, transistor(M3) }\n"
      "twins l, r pin a, c west pin b east symmetric a, b }";
  const Result result = design_of(netlist, twins).evaluate();
  const Layout layout = checked_layout(result);
  CHECK(difference(result.net("a").total_ff, result.net("b").total_ff) < 0.005);
  const auto shapes_on = [&](const std::string& net) {
    return std::ranges::count_if(layout.top().shapes,
                                 [&](const Shape& shape) { return layout.top().nets[shape.net] == net; });
  };
  CHECK(shapes_on("b") > shapes_on("a"));
}
