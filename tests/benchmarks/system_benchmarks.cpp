// Whole runs for filters and the modulator. docs/performance.md gives the figures.
#include <benchmark/benchmark.h>

#include "support/process.hpp"

namespace cairo::testing {
namespace {

void run_cairo(benchmark::State& state, std::vector<std::string> words) {
  const TemporaryFolder folder;
  words.insert(words.begin(), CAIRO_PROGRAM);
  words.insert(words.end(), {"-o", folder.path()});
  while (state.KeepRunning()) {
    const Finished run = run_program(words);
    if (run.status != 0) return state.SkipWithError("the run failed");
    state.counters["peak_MB"] = run.peak_megabytes;
  }
}

void run_filter(benchmark::State& state, const char* deck, const char* tech) {
  const char* folder = std::getenv("CAIRO_FILTERS");
  if (folder == nullptr) return state.SkipWithError("CAIRO_FILTERS is not set");
  run_cairo(state, {"filter", std::string(folder) + "/" + deck, "--tech", tech});
}

void run_modulator(benchmark::State& state, const char* tech) {
  run_cairo(state, {"layout", example_netlist("modulator"), "-t", "modulator", "--tech", tech});
}

#define WHOLE_RUN(...) \
  BENCHMARK_CAPTURE(__VA_ARGS__)->Unit(benchmark::kMillisecond)->UseRealTime()->Iterations(2)
WHOLE_RUN(run_filter, bandpass_sky130, "bandpass6-3825hz.swc", "sky130");
WHOLE_RUN(run_filter, lowpass_sky130, "lowpass7-500hz.swc", "sky130");
WHOLE_RUN(run_filter, bandstop_sky130, "bandstop8-4khz.swc", "sky130");
WHOLE_RUN(run_filter, bandpass_gf180mcu, "bandpass6-3825hz.swc", "gf180mcu");
WHOLE_RUN(run_filter, lowpass_gf180mcu, "lowpass7-500hz.swc", "gf180mcu");
WHOLE_RUN(run_filter, bandstop_gf180mcu, "bandstop8-4khz.swc", "gf180mcu");
WHOLE_RUN(run_modulator, sky130, "sky130");
WHOLE_RUN(run_modulator, gf180mcu, "gf180mcu");

}  // namespace
}  // namespace cairo::testing
