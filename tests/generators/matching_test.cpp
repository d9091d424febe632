#include <algorithm>
#include <regex>

#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

std::string pex_of(const Result& result, bool stress = false) {
  return result.parasitics_files({.stress = stress}).at(result.cell() + ".pex.spice");
}

/// The first value of a parameter at or after a device's card.
double parameter_of(const std::string& netlist, const std::string& device, const std::string& name) {
  const size_t at = netlist.find(" " + name + "=", netlist.find(device + " "));
  REQUIRE(at != std::string::npos);
  return std::stod(netlist.substr(at + name.size() + 2));
}

double mean_stress(const std::string& netlist, const std::string& device, double length_um) {
  return 1 / (parameter_of(netlist, device, "sa") + length_um / 2) +
         1 / (parameter_of(netlist, device, "sb") + length_um / 2);
}

std::string one_transistor(const std::string& model, double width_um, double length_um) {
  return fmt::format(".subckt top d g s b\nM1 d g s b {} w={}u l={}u\n.ends\n", model, width_um, length_um);
}

std::string pair_of(double width_um) {
  return fmt::format(
      ".subckt top a b x y s vdd\nM1 x a s vdd pmos w={0}u l=0.5u\nM2 y b s vdd pmos w={0}u l=0.5u\n.ends\n",
      width_um);
}

/// How many sides of the first gate have contacts on their poly.
int contacted_ends(const Cell& cell, const Technology& tech) {
  const Box gate = std::ranges::find(cell.shapes, Role::gate, &Shape::role)->box;
  const auto has_contacts = [&](bool above) {
    return std::ranges::any_of(cell.vias, [&](const Via& via) {
      return tech.cut(via.cut).lower == tech.poly && (via.field.y.low > gate.y.low) == above;
    });
  };
  return (has_contacts(true) ? 1 : 0) + (has_contacts(false) ? 1 : 0);
}

}  // namespace

TEST_CASE("the extracted netlist gives each transistor's distances to the ends of its diffusion") {
  const auto drawn = [](const char* folding) {
    return pex_of(
        design_of(one_transistor("nmos", 8, 0.5), fmt::format("module top {{ transistor(M1, {}) }}", folding))
            .evaluate());
  };
  CHECK_CONTAINS(drawn("fingers: 1"), "\n* sa=0.29 sb=0.29 sca=0 scb=0 scc=0\n");
  // The second finger is 0.29 + 0.5 + 0.29 um from the far end: 2 / (1 / 0.54 + 1 / 1.33) - 0.25.
  CHECK(parameter_of(drawn("fingers: 2, rows: 1"), "M1", "sa") == doctest::Approx(0.518));
  CHECK(parameter_of(drawn("fingers: 4, rows: 2"), "M1", "sb") == doctest::Approx(0.518));
  CHECK(parameter_of(drawn("fingers: 1, dummies: true"), "M1", "sa") == doctest::Approx(1.08));
}

TEST_CASE("well proximity is the sum over the four edges of the well") {
  const Result result =
      design_of(one_transistor("pmos", 4, 1), "module top { transistor(M1, fingers: 1) }").evaluate();
  const Layout layout = checked_layout(result);
  Box gate;
  Box well = Box::none();
  for (const Occurrence& occurrence : flatten(layout).occurrences) {
    occurrence.each_shape([&](const Shape& shape, const Location&) {
      if (shape.role == Role::gate) gate = shape.box;
      if (shape.layer == technology("sky130").well) well = well.hull(shape.box);
    });
  }
  double sca = 0;
  double scb = 0;
  constexpr int steps = 2000;
  for (const Side side : all_sides) {
    for (int step = 0; step < steps; ++step) {
      const double um = abs(well.edge(side) - gate.edge(side)).um() +
                        gate[axis_of(side)].size().um() * (step + 0.5) / steps;
      sca += 1 / (um * um) / steps;
      scb += um * std::exp(-10 * um) / steps;
    }
  }
  CHECK(sca > 1);
  CHECK(parameter_of(pex_of(result), "M1", "sca") / sca == doctest::Approx(1).epsilon(0.002));
  CHECK(parameter_of(pex_of(result), "M1", "scb") / scb == doctest::Approx(1).epsilon(0.002));
}

TEST_CASE("with --stress, a model gets the layout parameters that it takes") {
  const auto drawn = [](const std::string& tech, bool stress = true) {
    return pex_of(
        design_of(one_transistor("nmos", 8, 1), "module top { transistor(M1, fingers: 4) }", tech).evaluate(),
        stress);
  };
  const auto has = [](const std::string& text, const char* pattern) {
    return std::regex_search(text, std::regex(pattern));
  };
  CHECK(has(drawn("sky130"), R"(w=2 l=1 nf=1 m=4 .* sa=\S+ sb=\S+\n\* sca=)"));
  CHECK(has(drawn("sg13g2"), R"(ng=4 .* ps=\S+\n\* sa=)"));
  CHECK(has(drawn("generic"), R"( sa=\S+ sb=\S+ sca=\S+ scb=\S+ scc=\S+\n)"));

  const std::string bench =
      "X1 d g 0 0 top\nVd d 0 1\nVg g 0 1.2\n.control\nop\nlet amps = -i(vd)\nprint amps\n.endc\n";
  // This process's models take the parameters, and have no coefficients for them.
  const double unstressed = simulate_generic(drawn("generic", false), bench).at("amps");
  CHECK(simulate_generic(drawn("generic"), bench).at("amps") / unstressed ==
        doctest::Approx(1).epsilon(0.002));
}

TEST_CASE("a pair with equal_stress has its halves equally far from the edges of diffusion and well") {
  const std::string plain =
      pex_of(design_of(pair_of(16), "module top { diffpair(M1, M2, fingers: 4, rows: 1) }").evaluate());
  CHECK(mean_stress(plain, "M1", 0.5) > 1.5 * mean_stress(plain, "M2", 0.5));

  for (const std::string& name : technology_names()) {
    for (int seed = 0; seed < case_count(8); ++seed) {
      Random random(static_cast<unsigned>(seed));
      const std::string text = fmt::format(
          "module top {{ diffpair(M1, M2, equal_stress: true, dummies: {}, clear_gates: {}, contact_gap: "
          "{})\n"
          "pin a west pin b east symmetric a, b }}",
          random.chance(50), random.chance(70), random.pick<std::string>({"0um", "pitch / 3"}));
      const std::string netlist = pair_of(8 * random.between(1, 8));
      INFO(name, "\n", netlist, text);
      const Result result = design_of(netlist, text, name).evaluate({.aspect = random.scale(0.5, 4)});
      checked_layout(result, name);
      const std::string pex = pex_of(result);
      CHECK(mean_stress(pex, "M1", 0.5) == doctest::Approx(mean_stress(pex, "M2", 0.5)).epsilon(0.001));
      CHECK(parameter_of(pex, "M1", "sca") == doctest::Approx(parameter_of(pex, "M2", "sca")).epsilon(0.002));
    }
  }
}

TEST_CASE("a wide finger's gate is contacted at both ends") {
  for (const std::string& name : technology_names()) {
    INFO(name);
    const Technology& tech = technology(name);
    const double length_um = tech.generic("nmos").min_length.um();
    const auto ends = [&](double squares, const char* option) {
      const std::string text = fmt::format("module top {{ transistor(M1, fingers: 2, rows: 1{}) }}", option);
      const Result result =
          design_of(one_transistor("nmos", 2 * squares * length_um, length_um), text, name).evaluate();
      return contacted_ends(checked_layout(result, name).cells.front(), tech);
    };
    CHECK(ends(40, "") == 1);
    CHECK(ends(60, "") == 2);
    CHECK(ends(40, ", both_ends: true") == 2);
    CHECK(ends(60, ", both_ends: false") == 1);
  }
  CHECK_CONTAINS(
      error_of([] { design_of(pair_of(16), "module top { diffpair(M1, M2, both_ends: true) }").evaluate(); }),
      "t.cairo:1:14: error: 'both_ends' needs one gate net");
}

TEST_CASE("the shipped templates' symmetric nets agree in capacitance and in resistance") {
  for (const std::string circuit : {"ota5", "strongarm", "folded_cascode", "differential_opamp"}) {
    for (const std::string name : {"sky130", "gf180mcu", "sg13g2"}) {
      const Result result = example(circuit, name).evaluate({.aspect = 1, .refold = true});
      const nlohmann::json pairs = nlohmann::json::parse(result.report()).at("symmetric");
      CHECK(!pairs.empty());
      for (const nlohmann::json& pair : pairs) {
        INFO(circuit, " ", name, " ", pair.dump());
        const NetFigures left = result.net(pair.at("left").get<std::string>());
        const NetFigures right = result.net(pair.at("right").get<std::string>());
        CHECK(std::abs(left.total_ff / right.total_ff - 1) < 0.005);
        CHECK(std::abs(left.max_ohms / right.max_ohms - 1) < 0.02);
      }
    }
  }
  const Result ota = example("ota5").evaluate({.aspect = 1, .refold = true});
  CHECK(ota.net("inp").total_ff < 4.2);
  CHECK(ota.net("inp").total_ff / ota.net("inn").total_ff == doctest::Approx(1).epsilon(0.002));
}

TEST_CASE("no wire crosses the bodies of the bandgap's and the regulator's resistors") {
  for (const std::string circuit : {"bandgap", "ldo"}) {
    INFO(circuit);
    const Layout layout = checked_layout(example(circuit).evaluate({.aspect = 1}));
    Box bodies = Box::none();
    for (const Occurrence& occurrence : flatten(layout).occurrences) {
      occurrence.each_shape([&](const Shape& shape, const Location&) {
        if (shape.role == Role::body) bodies = bodies.hull(shape.box);
      });
    }
    REQUIRE(bodies.has_area());
    for (const Wire& wire : layout.top().wires) CHECK_FALSE(wire.box().overlaps(bodies));
  }
}
