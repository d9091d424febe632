// Whole filters and the modulator.
#include <complex>
#include <future>
#include <numbers>

#include "core/text/strings.hpp"
#include "formats/gds/gds.hpp"
#include "generators/capacitor_array/placement.hpp"
#include "support/signoff.hpp"
#include "support/simulation.hpp"

using namespace cairo;
using namespace cairo::testing;
using Json = nlohmann::json;

namespace {

Json build_filter(const TemporaryFolder& folder, const std::string& file, const std::string& tech,
                  const std::vector<std::string>& more = {}) {
  std::vector<std::string> words{"filter", file, "--tech", tech, "--name", "f", "-o", folder.path()};
  words.insert(words.end(), more.begin(), more.end());
  const Finished run = run_cairo(words);
  INFO(run.output);
  REQUIRE(run.status == 0);
  return report_in(folder, "f");
}

std::string biquad() { return source_path("examples/filters/biquad.swc"); }
Result laid_out_again(const TemporaryFolder& folder, const std::string& tech) {
  return Design({{folder / "f.spice"}, {folder / "f.cairo"}, {tech}}).evaluate();
}

}  // namespace

TEST_CASE("an extracted biquad, simulated with its transistors, follows its z-domain response") {
  constexpr int settling = 40;
  constexpr int samples = 40;
  constexpr std::array tones{5e3, 10e3, 20e3};
  const TemporaryFolder folder;
  build_filter(folder, biquad(), "generic", {"--rc"});
  std::string bench =
      "X1 vin vout agnd ph phb nph nphb ibias vdd 0 f\nVdd vdd 0 3.3\nVa agnd 0 1.2\nIb ibias 0 20u\n"
      "Vph ph 0 pulse(0 3.3 0.2u 20n 20n 2.1u 5u)\nVnph nph 0 pulse(0 3.3 2.7u 20n 20n 2.1u 5u)\nB1 phb 0 "
      "v=3.3-v(ph)\nB2 nphb 0 v=3.3-v(nph)\n"
      ".options method=gear\n.tran 50n 401u uic\nBin vin 0 v=1.2";
  for (const double hertz : tones)
    bench += fmt::format("+0.1*sin({}*floor(time/5u))", 2 * std::numbers::pi * hertz * 5e-6);
  for (int i = 0; i < samples; ++i)
    bench += fmt::format("\n.meas tran y{} find v(vout) at={}u", i, 5 * (settling + i) + 4.75);
  const std::map<std::string, double> measured =
      simulate_generic(folder.read("f.pex.spice"), bench + "\n.end\n");
  const std::string response = folder.read("f.response.csv");
  for (const double hertz : tones) {
    std::complex<double> sum;
    for (int i = 0; i < samples; ++i)
      sum += measured.at(fmt::format("y{}", i)) * std::polar(1.0, 2 * std::numbers::pi * hertz * 5e-6 * i);
    const std::string row = fmt::format("\n{:g},", hertz);
    const double error_db = 20 * std::log10(2 * std::abs(sum) / samples / 0.1) -
                            std::stod(response.substr(response.find(row) + row.size()));
    INFO(hertz, " Hz is off by ", error_db, " dB");
    CHECK(std::abs(error_db) < 0.1);
  }
}

TEST_CASE("a filter's netlist and template give its layout by the ordinary interpreter, on every process") {
  for (const std::string& tech : technology_names()) {
    INFO(tech);
    const TemporaryFolder folder;
    const Json report = build_filter(folder, biquad(), tech);
    CHECK(report["filter"]["passband_shift_db"] < 0.07);
    CHECK(laid_out_again(folder, tech).layout_files().at("f.gds") == folder.read("f.gds"));
    CHECK(folder.read("f.cif").ends_with("\nE\n"));
  }
}

TEST_CASE("a filter's rows line up, its clocks stay above the arrays, and its summing lines are shielded") {
  const TemporaryFolder folder;
  build_filter(folder, biquad(), "sky130");
  const Layout layout = checked_layout(laid_out_again(folder, "sky130"));
  const Cell& top = layout.top();
  const auto box_of = [&](const std::string& name) {
    const Instance& instance = *std::ranges::find(top.instances, name, &Instance::name);
    return instance.transform(layout.cells[instance.cell].box);
  };
  CHECK(box_of("XA1").y.low == box_of("XA2").y.low);
  CHECK(abs(box_of("array1").y.high - box_of("array2").y.high) < 1000);
  const auto name_of_net = [&](const Wire& wire) { return top.nets[wire.net]; };
  const Technology& tech = technology("sky130");
  int shielded_crossings = 0;
  for (const Wire& wire : top.wires) {
    if (name_of_net(wire).starts_with("clk")) CHECK(wire.box().y.low > box_of("array1").y.high);
    if (wire.layer != tech.metal(4) || wire.axis() != Axis::y || wire.box().height() < 20'000) continue;
    for (const Wire& other : top.wires) {
      if (other.net == wire.net || name_of_net(other) == "agnd" || !other.box().overlaps(wire.box()) ||
          !name_of_net(other).starts_with("n_"))
        continue;
      const auto lies_between = [&](const Wire& strip) {
        const Box crossing = other.box().common(wire.box());
        return strip.layer == tech.metal(3) && name_of_net(strip) == "agnd" &&
               strip.box().common(crossing) == crossing;
      };
      CHECK(std::ranges::any_of(top.wires, lies_between));
      ++shielded_crossings;
    }
  }
  CHECK(shielded_crossings > 0);
}

TEST_CASE("a filter takes compact arrays, another amplifier, or a black box") {
  const TemporaryFolder usual;
  const TemporaryFolder compact;
  CHECK(build_filter(compact, biquad(), "sky130", {"--compact"})["area_um2"] <
        0.6 * build_filter(usual, biquad(), "sky130")["area_um2"].get<double>());

  const TemporaryFolder folder;
  CHECK(build_filter(folder, biquad(), "gf180mcu", {"--amplifier", "folded_cascode"})["devices"].contains(
      "XA2/XMP3C"));
  CHECK_CONTAINS(folder.read("f.spice"), " vbp vcp vcn vbn vdd vss\n");
  write_files(folder.path(), example("ota5").evaluate().layout_files());
  build_filter(
      folder, biquad(), "sky130",
      {"--black-box", "ota5=" + folder / "ota5.gds", "--amplifier-netlist", folder / "ota5.lvs.spice"});
  CHECK_CONTAINS(folder.read("f.cairo"), "black_box(XA1");
  CHECK_CONTAINS(
      run_cairo({"filter", biquad(), "--tech", "sky130", "--amplifier", "strongarm", "-o", folder / "no"})
          .output,
      "has no port 'out'");
}

TEST_CASE("a compact fill gives each capacitor its cells in one piece") {
  for (int seed = 0; seed < case_count(200); ++seed) {
    Random random(static_cast<unsigned>(seed));
    std::vector<double> ratios(static_cast<size_t>(random.between(1, 6)));
    for (double& ratio : ratios) ratio = random.between(1, 9) + (random.chance(50) ? 0.4 : 0);
    const int rows = random.between(2, 7);
    const int columns = static_cast<int>(cells_for(ratios) + ratios.size()) / rows + 1;
    const Matrix matrix = *compact_fill(ratios, rows, columns);
    const auto owner = [&](int row, int column) {
      const int cell = row * columns + column;
      return row < 0 || row >= rows || column < 0 || column >= columns
                 ? -1
                 : matrix[static_cast<size_t>(cell)].capacitor;
    };
    for (int capacitor = 0; capacitor < static_cast<int>(ratios.size()); ++capacitor) {
      const auto first =
          static_cast<int>(std::ranges::find(matrix, capacitor, &MatrixCell::capacitor) - matrix.begin());
      std::vector<std::pair<int, int>> piece{{first / columns, first % columns}};
      for (size_t i = 0; i < piece.size(); ++i) {
        const int row = piece[i].first;
        const int column = piece[i].second;
        for (const std::pair<int, int>& next :
             {std::pair{row - 1, column}, {row + 1, column}, {row, column - 1}, {row, column + 1}}) {
          if (owner(next.first, next.second) == capacitor && std::ranges::count(piece, next) == 0)
            piece.push_back(next);
        }
        const int cell = row * columns + column;
        if (matrix[static_cast<size_t>(cell)].is_fraction)
          CHECK((owner(row - 1, column) == capacitor || owner(row + 1, column) == capacitor));
      }
      CHECK(piece.size() == cells_for(ratios[static_cast<size_t>(capacitor)]));
    }
  }
}

TEST_CASE("CIF holds each cell in nanometres, mirrored before it is turned") {
  const GdsCell leaf{"a;b", {{{7, 2}, corners_of({{0, 15}, {0, 20}})}}};
  const GdsCell top{"top", {}, {{{8, 5}, {1, 2}, "x y"}}, {{"a;b", {{1, true}, {100, -5}}}}};
  CHECK_CONTAINS(write_cif({leaf, top}),
                 "DS 1 1 10;\n9 a_b;\nL L7D2;\nP 0 0 15 0 15 20 0 20;\nDF;\nDS 2 1 10;\n9 top;\nL L8D5;\n94 "
                 "x_y 1 2;\nC 1 M Y R 0 1 T 100 -5;\nDF;\nC 2;\nE\n");
}

TEST_CASE("the published filters keep their passbands, and a filter passes sign-off") {
  const std::optional<std::string> decks = path_from_environment("CAIRO_FILTERS");
  const std::optional<Signoff> signoff = Signoff::find();
  for (const std::string tech : {"sky130", "gf180mcu"}) {
    const TemporaryFolder folder;
    for (const char* deck : {"/bandpass6-3825hz.swc", "/lowpass7-500hz.swc", "/bandstop8-4khz.swc"}) {
      if (decks) CHECK(build_filter(folder, *decks + deck, tech)["filter"]["passband_shift_db"] <= 0.1);
    }
    build_filter(folder, biquad(), tech);
    if (signoff) signoff->check(tech, laid_out_again(folder, tech), folder.read("f.spice"));
  }
}

TEST_CASE("a filter's mesh does not meet itself at a corner where it dives under one") {
  const std::optional<std::string> decks = path_from_environment("CAIRO_FILTERS");
  if (!decks) return;
  const TemporaryFolder folder;
  CHECK(build_filter(folder, *decks + "/lowpass7-500hz.swc", "sg13g2")["filter"]["passband_shift_db"] <= 0.1);
}

TEST_CASE("the modulator is clean and symmetric on every process") {
  for (const std::string& tech : technology_names()) {
    INFO(tech);
    const Result result =
        example("modulator", tech)
            .evaluate({.parameters = {{"matched", tech == "sg13g2" ? "false" : "true"}}, .refold = true});
    CHECK(result.warnings() == "");
    const Json pairs = Json::parse(result.layout_files().at("modulator.report.json"))["symmetric"];
    CHECK(pairs.size() > 20);
    for (const Json& pair : pairs) {
      const std::string net = pair["left"];
      const bool is_digital = net == "bitb" || net == "set" || net.starts_with("XLATCH");
      INFO(net);
      CHECK(pair["imbalance_percent"] < (is_digital ? 5 : 1));
    }
  }
}

TEST_CASE("the modulator's clocks meet the antenna rules across its cells, at other shapes too") {
  CHECK(error_of([] { example("modulator", "sky130").evaluate({.aspect = 1}).layout_files(); }) == "");
  CHECK(error_of([] { example("modulator", "gf180mcu").evaluate({.aspect = 2}).layout_files(); }) == "");

  const Result shared = example("modulator", "sg13g2").evaluate({.refold = true});
  CHECK_CONTAINS(shared.warnings(), "so it gets MT_antenna_dummy1, a transistor");
  CHECK(error_of([&] { shared.layout_files(); }) == "");
}

TEST_CASE("the mean of the modulator's bit stream follows its input") {
  const std::string netlist =
      example("modulator", "generic").evaluate().layout_files().at("modulator.lvs.spice");
  // Over 40 cycles, the mean can be wrong by the first integrator's swing: about two bits.
  const auto mean_for = [&](double volts) {
    const std::string bench = fmt::format(
        "X1 inp inn bit bitb clk vdd 0 vcm ibias vdd 0 vdd 0 modulator\nVdd vdd 0 1.4\nVcm vcm 0 0.7\nIb "
        "ibias 0 10u\nVp inp 0 {}\nVn inn 0 {}\n"
        "Vclk clk 0 pulse(0 1.4 0.1u 5n 5n 0.495u 1u)\n.options method=gear\n.save v(bit)\n.tran 20n 48.5u "
        "uic\n"
        ".meas tran mean avg v(bit) from=8.4u to=48.4u\n.end\n",
        0.7 + volts / 2, 0.7 - volts / 2);
    return 2 * simulate_generic(netlist, bench).at("mean") - 1.4;
  };
  std::future<double> low = std::async(std::launch::async, mean_for, -0.28);
  CHECK(std::abs(mean_for(0.42) - 0.42) < 0.08);
  CHECK(std::abs(low.get() + 0.28) < 0.08);
}
