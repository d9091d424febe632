#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/text/strings.hpp"
#include "flows/filter/response.hpp"
#include "flows/filter/structure.hpp"
#include "flows/filter/synthesis.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;
using doctest::Approx;

namespace {

/// The elements go on line 3.
std::string deck_with(const std::string& elements, const std::string& clocks = "CLOCK A 1 (0 1/2);") {
  return "TIMING; PERIOD 1E-5; " + clocks + " END;\nCIRCUIT; V (1 0); E1 (3 0 0 2) 1E9;\n" + elements +
         "\nEND; ANALYZE SSS; INFREQ 1 100 LIN 2; SAMPLE INPUT HOLD 1 0+; SAMPLE OUTPUT HOLD 1 1-; PRINT "
         "VDB(3); END; END;\n";
}

/// An integrator of 8 units, with 2 for its input and 1 for damping.
std::string damped(const std::string& on = "A", const std::string& off = "#A") {
  return fmt::format(
      "CI (2 3) 8; CA (1A 2A) 2; S (1A 1) {0}; S (1A 0) {1}; S (2A 2) {0}; S (2A 0) {1}; "
      "CB (2B 3B) 1; S (3B 3) {0}; S (3B 0) {1}; S (2B 2) {0}; S (2B 0) {1};",
      on, off);
}

sc::Structure structure_of(const std::string& deck) {
  return sc::find_structure(sc::read_switcap(make_source("f.swc", deck)));
}

std::string complaints_about(const std::string& deck) {
  std::string warnings;
  const std::string errors = error_of([&] {
    for (const Diagnostic& warning : structure_of(deck).warnings) warnings += render(warning);
  });
  return errors + warnings;
}

sc::Specification specification(const std::string& text) {
  return sc::read_specification(make_source("f.toml", "format = 1\n" + text));
}

/// Checks the deck on a grid of the test's own. Returns its number of amplifiers.
size_t check_synthesis(const sc::Specification& wanted) {
  const sc::Structure structure = structure_of(sc::synthesise(wanted));
  CHECK(structure.warnings.empty());
  const sc::Response response(structure.circuit);
  const auto range_of = [&](double from, double to, sc::NodeId node) {
    std::vector<double> gains;
    for (int i = 0; i <= 1500; ++i) gains.push_back(response.gain_db(std::lerp(from, to, i / 1500.0), node));
    return std::ranges::minmax(gains);
  };
  const sc::NodeId output = structure.circuit.output;
  const auto passband = range_of(wanted.passband->from_hertz, wanted.passband->to_hertz, output);
  CHECK(passband.max - passband.min <= wanted.passband->db);
  CHECK(std::abs(passband.max) < 0.05);
  for (const sc::Band& band : wanted.stopbands)
    CHECK(passband.max - range_of(band.from_hertz, band.to_hertz, output).max >= band.db - 0.01);
  const sc::NodeId first = structure.circuit.amplifiers[0].out;
  CHECK(std::abs(range_of(0, 3 * wanted.passband->to_hertz, first).max) < 0.3);
  return structure.blocks.size();
}

}  // namespace

TEST_CASE(
    "a damped integrator has its textbook response, with complementary clocks or with gaps between them") {
  for (const std::string& deck :
       {deck_with(damped()), deck_with(damped("A", "B"), "CLOCK A 1 (0 3/8); CLOCK B 1 (1/2 7/8);"),
        lower_case(deck_with(damped())),
        "OPTIONS; GRID; END;\nTITLE: it's (odd)\n/* c */" + deck_with(damped())}) {
    const sc::Structure structure = structure_of(deck);
    CHECK(structure.switches_given == 8);
    CHECK(structure.circuit.switches.size() == 6);
    for (const double hertz : {0.0, 1e3, 2e4, 5e4}) {
      const Complex delay = std::polar(1.0, -2 * std::numbers::pi * hertz * 1e-5);
      CHECK(sc::Response(structure.circuit).gain_db(hertz) ==
            Approx(20 * std::log10(std::abs(2.0 / (9.0 - 8.0 * delay)))).epsilon(1e-5));
    }
  }
}

TEST_CASE("the published decks have their responses and their switch counts") {
  const std::optional<std::string> folder = path_from_environment("CAIRO_FILTERS");
  if (!folder) return;
  for (const auto& facts : {std::tuple{"bandpass6-3825hz", 42U, 30U, "Lee"},
                            {"lowpass7-500hz", 30U, 30U, "Martin"},
                            {"bandstop8-4khz", 112U, 44U, "AROMA"}}) {
    const std::string name = std::get<0>(facts);
    const sc::Structure structure = structure_of(read_bytes(*folder + "/" + name + ".swc"));
    CHECK(structure.switches_given == std::get<1>(facts));
    CHECK(structure.circuit.switches.size() == std::get<2>(facts));
    CHECK(structure.input_stage == std::get<3>(facts));
    const sc::Response response(structure.circuit);
    int points = 0;
    for (const std::string& line : split(read_bytes(*folder + "/responses.csv"), '\n')) {
      if (!line.starts_with(name)) continue;
      CHECK(std::abs(response.gain_db(std::stod(split(line, ',')[1])) - std::stod(split(line, ',')[2])) <
            0.006);
      ++points;
    }
    CHECK(points > 10);
  }
  CHECK_CONTAINS(complaints_about(read_bytes(*folder + "/extraction-only.swc")), "[unstable_filter]");
}

TEST_CASE("each fault in a deck names its element and its line") {
  for (const auto& [elements, message] : std::vector<std::pair<std::string, std::string>>{
           {"CI (2 3) 8 CA (1 2) 1;", "expected ';', but found 'CA'"},
           {"CI (2 3) big;", "CI needs a value above zero"},
           {"R1 (2 3) 8;", "expected an element"},
           {damped("A", "#CLK"), "S uses the clock CLK"},
           {damped() + " CX (2 9) 1;", "node 9 of CX leads nowhere"},
           {damped() + " CX (2 9) 1; CY (9 1) 1;", "node 9 of CX is never switched"},
           {damped() + " CS (4 0) 1; S (4 1) #A; S (4 2) A;", "CS is sensitive to strays"},
           {damped() + " SX (1 3) A;", "joins the driven nodes 1 and 3"},
           {damped() + " CL (3 0) 1;", "CL passes no charge"},
           {damped() + " X1 (2 3) NONE ();", "X1 calls NONE"}}) {
    const std::string complaints = complaints_about(deck_with(elements));
    CHECK_CONTAINS(complaints, message);
    CHECK_CONTAINS(complaints, "f.swc:3:");
  }
  const std::string feeds_itself = "CC (2C 3C) 3; S (3C 3) #A; S (3C 0) A; S (2C 2) A; S (2C 0) #A;";
  CHECK_CONTAINS(complaints_about(deck_with(damped() + feeds_itself)), "the output of E1 grows");
  CHECK(complaints_about(deck_with(damped())) == "");
}

TEST_CASE("a damaged deck gives a circuit or a diagnostic, never anything else") {
  const std::string right = read_bytes(source_path("examples/filters/biquad.swc"));
  for (int seed = 0; seed < case_count(600); ++seed) {
    Random random(static_cast<unsigned>(seed));
    const auto anywhere = [&] {
      return static_cast<size_t>(random.between(0, static_cast<int>(right.size()) - 1));
    };
    std::string text = right;
    const std::string piece = right.substr(anywhere(), static_cast<size_t>(random.between(0, 6)));
    const size_t at = anywhere();
    text.replace(at, static_cast<size_t>(random.between(0, 6)), piece);
    const std::string complaints = complaints_about(text);
    CHECK((complaints.empty() || contains(complaints, "f.swc:")));
  }
}

TEST_CASE("the order of blocks is the best of all permutations") {
  constexpr int count = 6;
  for (int seed = 0; seed < case_count(20); ++seed) {
    Random random(static_cast<unsigned>(seed));
    std::vector<std::vector<int>> nets(9);
    for (std::vector<int>& net : nets)
      net = {random.between(-1, count), random.between(0, count - 1), random.between(0, count - 1)};
    const auto length = [&](const std::vector<size_t>& order) {
      const auto place = [&](int block) {
        return block < 0 ? 0 : 1 + std::ranges::find(order, static_cast<size_t>(block)) - order.begin();
      };
      ptrdiff_t total = 0;
      for (const std::vector<int>& net : nets)
        total += place(std::ranges::max(net, {}, place)) - place(std::ranges::min(net, {}, place));
      return total;
    };
    std::vector<size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    ptrdiff_t least = length(order);
    while (std::ranges::next_permutation(order).found) least = std::min(least, length(order));
    CHECK(length(sc::best_order(count, nets)) == least);
  }
}

TEST_CASE("prototype ladders have their tabulated values and equal ripples") {
  CHECK(sc::chebyshev_ladder(3, 0.5).elements[0] == Approx(1.5963).epsilon(1e-4));
  CHECK(sc::chebyshev_ladder(3, 0.5).elements[1] == Approx(1.0967).epsilon(1e-4));
  CHECK(sc::butterworth_ladder(3, 3.0103).elements[1] == Approx(2).epsilon(1e-4));
  for (int order = 2; order <= 15; ++order) {
    std::vector<sc::Ladder> ladders{sc::butterworth_ladder(order, 0.2), sc::chebyshev_ladder(order, 0.2)};
    if (order % 2 == 1) ladders.push_back(sc::elliptic_ladder(order, 0.2, 1.3));
    for (const sc::Ladder& ladder : ladders) {
      INFO("order ", order);
      double worst = 0;
      for (int i = 0; i <= 200; ++i) worst = std::max(worst, sc::loss_db(ladder, i / 200.0));
      CHECK(worst == Approx(0.2).epsilon(1e-3));
      CHECK(sc::loss_db(ladder, 1) == Approx(0.2).epsilon(1e-3));
    }
  }
  const sc::Ladder elliptic = sc::elliptic_ladder(5, 0.2, 1.3);
  double least = 1e9;
  for (int i = 0; i < 5000; ++i) least = std::min(least, sc::loss_db(elliptic, 1.35 + i / 1000.0));
  CHECK(least == Approx(sc::loss_db(elliptic, 1.3)).epsilon(1e-4));
}

TEST_CASE("the ninth-order lowpass meets its mask") {
  CHECK(check_synthesis(sc::read_specification(read_source(source_path("examples/filters/lowpass9.toml")))) ==
        9);
}

TEST_CASE("each family meets a lowpass and a bandpass mask, at an order of its own choice") {
  size_t before = 99;
  for (const std::string family : {"butterworth", "chebyshev", "elliptic"}) {
    INFO(family);
    const std::string start = "clock = '128kHz'\nresponse = '" + family + "'\n";
    const size_t order = check_synthesis(specification(
        start + "passband = {to = '3kHz', ripple_db = 0.5}\nstopbands = [{from = '6kHz', loss_db = 30}]"));
    CHECK(order <= before);
    CHECK(order < 9);
    before = order;
    check_synthesis(
        specification(start + "passband = {from = '4.5kHz', to = '5.5kHz', ripple_db = 0.5}\n"
                              "stopbands = [{to = '3kHz', loss_db = 30}, {from = '8kHz', loss_db = 30}]"));
  }
}

TEST_CASE("a filter from ladder values follows the ladder") {
  const sc::Specification wanted = specification(
      "clock = '1MHz'\n[ladder]\nsource_ohms = 600\nload_ohms = 600\nshunt_farads = [60e-9, "
      "60e-9]\nseries_henries = [0.02]\nbridge_farads = [8e-9]\n");
  const sc::Response response(sc::read_switcap(make_source("f.swc", sc::synthesise(wanted))));
  for (const double hertz : {0.0, 2e3, 5e3, 8e3, 2e4})
    CHECK(std::abs(response.gain_db(hertz) + sc::loss_db(*wanted.ladder, 2 * std::numbers::pi * hertz)) <
          0.1);
}

TEST_CASE("an impossible or faulty mask names its band") {
  const auto error_with = [](const std::string& rest) {
    return error_of([&] {
      sc::synthesise(specification(
          "clock = '64kHz'\nresponse = 'chebyshev'\npassband = {to = '3kHz', ripple_db = 0.5}\n" + rest));
    });
  };
  const std::string steep = error_with("order = 3\nstopbands = [{from = '4kHz', loss_db = 60}]");
  CHECK_CONTAINS(steep, "f.toml:6:");
  CHECK_CONTAINS(steep, "the loss from 4kHz to 32kHz is");
  CHECK_CONTAINS(error_with("stopbands = [{from = '2kHz', loss_db = 60}]"), "meets the passband");
  CHECK_CONTAINS(error_with("stopbands = [{from = '40kHz', loss_db = 60}]"), "half the clock");
  CHECK_CONTAINS(error_with("order = 3\nripple = 1"), "[filter_syntax]");
}
