#include <nlohmann/json.hpp>
#include <regex>

#include "core/text/strings.hpp"
#include "generators/capacitor_array/scorer.hpp"
#include "interpreter/extract/array_ratios.hpp"
#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// Capacitor i lies between its own net bi and 'top', or else ti.
Design array_design(const std::vector<double>& ratios, double unit_ff, const std::string& tech,
                    bool shares_top = true, const std::string& options = "") {
  std::string ports = shares_top ? "top" : "";
  std::string cards;
  std::string names;
  for (size_t i = 0; i < ratios.size(); ++i) {
    ports += shares_top ? fmt::format(" b{}", i) : fmt::format(" b{0} t{0}", i);
    cards += fmt::format("C{0} {1} b{0} {2:.9g}f\n", i, shares_top ? "top" : fmt::format("t{}", i),
                         ratios[i] * unit_ff);
    names += fmt::format("C{}, ", i);
  }
  return design_of(fmt::format(".subckt array {} vss\n{}.ends\n", ports, cards),
                   fmt::format("module array {{ capacitor_array({}unit: {}fF{}) rail vss south }}", names,
                               unit_ff, options),
                   tech);
}

std::vector<double> random_ratios(Random& random) {
  std::vector<double> ratios(static_cast<size_t>(random.between(2, 5)));
  for (double& ratio : ratios)
    ratio = random.chance(50) ? random.between(1, 4) : random.between(10, 40) / 10.0;
  return ratios;
}

/// Between 'top' and each bit's net in sky130: the plates and the wiring, as the outside kit extracts them.
std::vector<double> extracted_ff(const Signoff& signoff, const Result& result, size_t count) {
  const TemporaryFolder folder;
  write_files(folder / "", result.layout_files());
  REQUIRE(run_program({signoff.path("signoff"), "pex", "sky130", folder / (result.cell() + ".gds"), "-o",
                       folder / "pex"})
              .status == 0);
  std::vector<double> values(count);
  const std::regex plate(R"(X\d+ top b(\d+) \S+ [wl]=(\S+) [wl]=(\S+))");
  const std::regex wiring(R"(C\d+ b(\d+) top (\S+)f)");
  for (const std::string& line : split(folder.read("pex"), '\n')) {
    std::smatch match;
    if (std::regex_match(line, match, plate))
      values.at(std::stoul(match[1])) += 2 * std::stod(match[2]) * std::stod(match[3]);
    if (std::regex_match(line, match, wiring)) values.at(std::stoul(match[1])) += std::stod(match[2]);
  }
  return values;
}

}  // namespace

TEST_CASE("the measures of a placement agree with hand calculation") {
  // Two cells 40 um apart are 20 um either side of the centre, where the oxide differs by 0.5%.
  const MatrixQuality quality = measure_matrix({{1, 1}, 1, 2, 40, 40}, {{0}, {1}});
  CHECK(quality.mismatch_percent == doctest::Approx(100 * (1.005 / 0.995 - 1)));
  CHECK(quality.mismatch_by_degree.at(90) == doctest::Approx(0));
  CHECK(quality.correlation == doctest::Approx(0.9));
  CHECK(measure_matrix({{2, 2}, 2, 2}, {{0}, {1}, {1}, {0}}).correlation ==
        doctest::Approx(4 * 0.9 / (2 + 2 * std::pow(0.9, std::sqrt(2)))));
}

TEST_CASE("the running score after many changes is that of a fresh one") {
  const MatrixProblem problem{{1, 2, 5.5, 9, 11}, 6, 6, 35, 27.7, 1, 1};
  MatrixScorer scorer(problem, pair_sequence(problem));
  Random random(1);
  for (int step = 0; step < 500; ++step) {
    const auto a = static_cast<size_t>(random.between(0, 8));
    const auto b = static_cast<size_t>(random.between(9, 17));
    const Matrix& now = scorer.matrix();
    const std::vector<MatrixScorer::Change> changes{
        {a, now[b]}, {b, now[a]}, {35 - a, now[35 - b]}, {35 - b, now[35 - a]}};
    scorer.try_changes(changes, scorer.cost() + 0.01);
  }
  CHECK(scorer.matrix() != pair_sequence(problem));
  CHECK(std::abs(scorer.cost() - MatrixScorer(problem, scorer.matrix()).cost()) < 1e-5);
  MatrixProblem correlation_alone = problem;
  correlation_alone.mismatch_weight = correlation_alone.wiring_weight = 0;
  CHECK(-10 * MatrixScorer(correlation_alone, scorer.matrix()).cost() ==
        doctest::Approx(measure_matrix(problem, scorer.matrix()).correlation));
}

TEST_CASE("every placement gives each capacitor its cells, with any fraction next to one of them") {
  for (int seed = 0; seed < case_count(8); ++seed) {
    Random random(static_cast<unsigned>(seed));
    MatrixProblem problem{random_ratios(random), random.between(2, 5), 1};
    while (!has_room(problem.ratios, problem.rows, problem.columns)) ++problem.columns;
    INFO("seed ", seed);
    for (const Matrix& matrix : {pair_sequence(problem), place_matrix(problem)}) {
      std::vector<double> units(problem.ratios.size());
      const auto columns = static_cast<size_t>(problem.columns);
      for (size_t cell = 0; cell < matrix.size(); ++cell) {
        if (matrix[cell].capacitor == MatrixCell::dummy) continue;
        const auto own = static_cast<size_t>(matrix[cell].capacitor);
        units[own] += matrix[cell].is_fraction ? fraction_of(problem.ratios[own]) : 1;
        const auto is_own = [&](size_t other) {
          return other < matrix.size() && matrix[other] == MatrixCell{matrix[cell].capacitor};
        };
        if (matrix[cell].is_fraction) CHECK((is_own(cell - columns) || is_own(cell + columns)));
      }
      for (size_t i = 0; i < units.size(); ++i) CHECK(units[i] == doctest::Approx(problem.ratios[i]));
    }
  }
}

TEST_CASE("a placement repeats for its seed, and each weight buys what it names") {
  const auto quality = [](double mismatch_weight, double wiring_weight) {
    const MatrixProblem problem{{2, 6, 7, 7, 8}, 6, 5, 20, 20, mismatch_weight, wiring_weight};
    return measure_matrix(problem, place_matrix(problem));
  };
  const MatrixQuality usual = quality(1, 0);
  const MatrixQuality for_correlation = quality(0, 0);
  CHECK(usual.mismatch_by_degree == quality(1, 0).mismatch_by_degree);
  CHECK(for_correlation.correlation > usual.correlation);
  CHECK(for_correlation.mismatch_percent > usual.mismatch_percent);
  CHECK(quality(1, 10).tracks < usual.tracks);
}

TEST_CASE("what does not fit says what would") {
  CHECK_CONTAINS(error_of([] { place_capacitors({{0.5, 2}}); }), "1:4 would fit");
  CHECK_CONTAINS(error_of([] { place_capacitors({{4, 8.5}, 3, 4}); }), "4 rows of 4 columns would fit");
  CHECK_CONTAINS(error_of([] { place_capacitors({{1.5, 2}, 1, 8}); }), "2 rows of 8 columns would fit");
  CHECK_CONTAINS(error_of([] {
                   array_design({0.5, 2}, 100, "sky130").evaluate();
                 }),
                 "a unit of at most 50fF would fit");
  CHECK_CONTAINS(error_of([] {
                   array_design({4, 8}, 100, "sky130", true, ", rows: 2, columns: 5").evaluate();
                 }),
                 "3 rows of 5 columns would fit");
  const std::string error = error_of([] { array_design({20, 40}, 10, "gf180mcu").evaluate(); });
  const std::string words = "hint: a unit of ";
  REQUIRE(contains(error, words));
  const double unit = std::stod(error.substr(error.find(words) + words.size()));
  CHECK(error_of([&] { array_design({200 / unit, 400 / unit}, unit, "gf180mcu").evaluate(); }) == "");
}

TEST_CASE("random arrays are clean, the size that they promise, and true to their ratios") {
  for (const std::string& tech : technology_names()) {
    for (int seed = 0; seed < case_count(3); ++seed) {
      Random random(static_cast<unsigned>(seed));
      const std::vector<double> ratios = random_ratios(random);
      const double unit = std::round(random.scale(tech == "gf180mcu" ? 170 : 20, 300));
      INFO(tech, " seed ", seed);
      const Design design =
          array_design(ratios, unit, tech, seed % 3 != 2, fmt::format(", rows: {}", random.between(2, 4)));
      const Result result = design.evaluate();
      const Layout layout = checked_layout(result, tech);
      CHECK(layout.cells.front().box.width().um() == design.shape_curve().sizes_um.at(0).first);
      const Point plate{layout.cells.front().devices.back().width,
                        layout.cells.front().devices.back().length};
      const auto perimeter_per_area = [](Length width, Length length) {
        return (width + length).um() / width.um() / length.um();
      };
      for (const DrawnDevice& device : layout.cells.front().devices)
        CHECK(
            std::abs(perimeter_per_area(device.width, device.length) / perimeter_per_area(plate.x, plate.y) -
                     1) < 0.005);
      const nlohmann::json report = nlohmann::json::parse(result.report());
      for (const nlohmann::json& capacitor : report["capacitor_arrays"][0]["capacitors"])
        CHECK(std::abs(capacitor["ratio_error_percent"].get<double>()) < 0.5);
    }
  }
}

TEST_CASE("INL and DNL are the worst over all codes") {
  const std::vector<double> weights{1.1, 1.9, 4.3, 7.7};
  const ArrayRatios::Linearity linearity = linearity_of(weights);
  CHECK(linearity.inl == doctest::Approx(0.4));
  CHECK(linearity.dnl == doctest::Approx(0.6));
}

TEST_CASE("the DAC's template takes any number of bits") {
  const std::string netlist =
      ".subckt dac top term b0 b1 b2 vss\nCT top term 50f\nC0 top b0 50f\nC1 top b1 100f\nC2 top b2 50f "
      "m=4\n.ends\n";
  const Result result =
      Design({{"n.spice", netlist}, {"capacitor_dac"}, {"sky130"}}).evaluate({.parameters = {{"bits", "3"}}});
  const nlohmann::json array =
      nlohmann::json::parse(result.layout_files().at("dac.report.json"))["capacitor_arrays"][0];
  CHECK(array["bits"] == 3);
  CHECK(array["inl_lsb"] < 0.01);
}

TEST_CASE("arrays pass the outside checks, and keep their ratios in its extraction") {
  const std::optional<Signoff> signoff = Signoff::find();
  if (!signoff) return;
  for (const std::string& tech : Signoff::technologies())
    signoff->check(tech, array_design({4, 6, 2, 1.5, 5}, 160, tech).evaluate(), "");
  // Magic takes a long conductor over a plate for a stranger's wherever its checking window cuts it.
  signoff->check("sg13g2", example("capacitor_dac", "sg13g2").evaluate(), "");
  for (const std::vector<double>& ratios : {std::vector<double>{1, 1.1, 15.6, 44.8}, {4, 6, 2, 1.5, 5}}) {
    const std::vector<double> values =
        extracted_ff(*signoff, array_design(ratios, 30, "sky130").evaluate(), ratios.size());
    for (size_t i = 1; i < ratios.size(); ++i)
      CHECK(std::abs(values[i] / values[0] / (ratios[i] / ratios[0]) - 1) < 0.005);
  }
  const ArrayRatios::Linearity dac =
      linearity_of(extracted_ff(*signoff, example("capacitor_dac").evaluate(), 8));
  CHECK(dac.inl < 0.25);
  CHECK(dac.dnl < 0.25);
}

TEST_CASE("an array may be of sky130's upper capacitor") {
  checked_layout(design_of(".subckt a t1 b1 t2 b2 vss\nXC1 t1 b1 sky130_fd_pr__cap_mim_m3_2 w=9 l=9\n"
                           "XC2 t2 b2 sky130_fd_pr__cap_mim_m3_2 w=9 l=9 m=3\n.ends\n",
                           "module a { capacitor_array(C1, C2, shield: vss) }")
                     .evaluate());
}

TEST_CASE("the shield of large plates is nowhere wide enough to need slots") {
  const Layout layout =
      checked_layout(design_of(".subckt a t1 b1 t2 b2 vss\nC1 t1 b1 2.2p\nC2 t2 b2 4.3p\n.ends\n",
                               "module a { capacitor_array(C1, C2, shield: vss) }", "sg13g2")
                         .evaluate(),
                     "sg13g2");
  std::map<LayerId, std::vector<Box>> metal;
  for (const Shape& shape : layout.cells.front().shapes) {
    if (shape.role != Role::plate) metal[shape.layer].push_back(shape.box);
  }
  for (const auto& entry : metal) {
    for (const Box& box : maximal_boxes(entry.second)) CHECK(box.thickness() < 30'000);
  }
}

TEST_CASE("arrays of large separate plates pass sign-off, with a fence only where the process allows one") {
  const std::optional<Signoff> signoff = Signoff::find();
  for (const std::string& tech : Signoff::technologies()) {
    INFO(tech);
    const Result result = design_of(".subckt a t1 b1 t2 b2 vss\nC1 t1 b1 2.2p\nC2 t2 b2 4.3p\n.ends\n",
                                    "module a { capacitor_array(C1, C2, shield: vss) }", tech)
                              .evaluate();
    const Layout layout = checked_layout(result, tech);
    const LayerId plate = technology(tech).generic("capacitor").capacitor.plate;
    const LayerId above = technology(tech).cut(technology(tech).generic("capacitor").capacitor.contact).upper;
    const std::vector<Shape>& shapes = layout.cells.front().shapes;
    const auto is_covered = [&](const Shape& own) {
      return own.layer == plate && std::ranges::any_of(shapes, [&](const Shape& other) {
               return other.layer == above && other.net != own.net && other.box.overlaps(own.box);
             });
    };
    CHECK(std::ranges::any_of(shapes, is_covered) == (tech != "sg13g2"));
    if (signoff) signoff->check(tech, result, "");
  }
}

TEST_CASE("a compact array with a shared top plate is clean") {
  for (const std::string& tech : technology_names()) {
    for (const int rows : {2, 3, 4}) {
      INFO(tech, " in ", rows, " rows");
      const Design design =
          design_of(".subckt bank top a b c vss\nCA top a 200f\nCB top b 400f\nCC top c 600f\n.ends\n",
                    fmt::format("module bank {{ capacitor_array(CA, CB, CC, pattern: compact, shield: vss, "
                                "unit: 100fF, rows: {}) }}",
                                rows),
                    tech);
      CHECK(error_of([&] { design.evaluate().layout_files(); }) == "");
    }
  }
}

TEST_CASE("rows that a capacitor's plates cannot fill are blamed, and not its value") {
  CHECK_CONTAINS(
      error_of([] {
        design_of(".subckt c a b\nC1 a b 200f\n.ends\n", "module c { capacitor(C1, rows: 2) }").evaluate();
      }),
      "the plates of C1 do not fill 2 rows");
}
