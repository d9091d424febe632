// docs/performance.md gives the figures and how to read them.
#include <benchmark/benchmark.h>

#include <sstream>

#include "flows/sweep/sweep.hpp"
#include "support/large_design.hpp"

namespace cairo::testing {
namespace {

Setup example_setup(const std::string& circuit) {
  return {{example_netlist(circuit)}, {circuit}, {"sky130"}};
}

/// Every width moves at every step, by up to 20% either way, so no step repeats the last one's work.
void evaluate_folded_cascode(benchmark::State& state) {
  const Design design(example_setup("folded_cascode"));
  const std::map<std::string, double> widths{{"wi", 14.4e-6}, {"wt", 33.6e-6}, {"ws", 9.6e-6},
                                             {"wn", 4.4e-6},  {"wp", 2.1e-6},  {"wc", 16e-6}};
  const auto scale = static_cast<double>(state.range(0));
  int step = 0;
  while (state.KeepRunning()) {
    Sizing sizing{.aspect = 1};
    for (const auto& [name, width] : widths)
      sizing.sizes[name] = width * scale * (0.8 + 0.4 * (++step * 37 % 101) / 100);
    benchmark::DoNotOptimize(design.evaluate(sizing).net("out").total_ff);
  }
}
BENCHMARK(evaluate_folded_cascode)->ArgName("scale")->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond);

void time_program(benchmark::State& state, const std::vector<std::string>& words) {
  double peak = 0;
  while (state.KeepRunning()) {
    const Finished finished = run_program(words);
    if (finished.status != 0) return state.SkipWithError(finished.output.c_str());
    peak = std::max(peak, finished.peak_megabytes);
  }
  state.counters["peak_MB"] = peak;
}

void extract_folded_cascode_with_magic(benchmark::State& state) {
  const char* kit = std::getenv("CAIRO_SIGNOFF");
  if (kit == nullptr) return state.SkipWithError("skipped: set CAIRO_SIGNOFF to run this benchmark");
  const TemporaryFolder folder;
  write_files(folder / "", Design(example_setup("folded_cascode")).evaluate({.aspect = 1}).layout_files());
  time_program(state, {std::string(kit) + "/signoff", "pex", "sky130", folder / "folded_cascode.gds", "-o",
                       folder / "magic.spice"});
}
BENCHMARK(extract_folded_cascode_with_magic)->UseRealTime()->Unit(benchmark::kMillisecond);

void run_layout_of_ota5(benchmark::State& state) {
  const TemporaryFolder folder;
  time_program(state, {CAIRO_PROGRAM, "layout", example_netlist("ota5"), "-t", "ota5", "--tech", "sky130",
                       "-o", folder / "out"});
}
BENCHMARK(run_layout_of_ota5)->UseRealTime()->Unit(benchmark::kMillisecond);

void run_layout_of_hierarchy(benchmark::State& state) {
  const TemporaryFolder folder;
  const Setup setup = write_large_design(folder, static_cast<int>(state.range(0) / 100), "sky130");
  time_program(state, {CAIRO_PROGRAM, "layout", setup.netlist.name, "-t", setup.layout_template.name,
                       "--tech", "sky130", "--aspect", "1", "-o", folder / "out"});
}
BENCHMARK(run_layout_of_hierarchy)
    ->ArgName("transistors")
    ->Arg(1000)
    ->Arg(10000)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

void sweep_400_points(benchmark::State& state) {
  Sweep sweep{.setup = example_setup("folded_cascode"), .threads = static_cast<unsigned>(state.range(0))};
  sweep.points.add_range("wi=8u:40u:20");
  sweep.points.add_range("wc=8u:40u:20");
  while (state.KeepRunning()) {
    std::ostringstream rows;
    if (run_sweep(sweep, rows, [](const SweepProgress&) {}).failed > 0)
      return state.SkipWithError("a point failed");
  }
}
BENCHMARK(sweep_400_points)->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace cairo::testing
