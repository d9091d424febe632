// docs/field-solver.md gives the figures.
#include <benchmark/benchmark.h>

#include "cairo_layout/cairo_layout.hpp"
#include "support/process.hpp"

namespace cairo::testing {
namespace {

/// All nets to 1%, on all cores. The CPU time is the sum over them.
void solve_field_of_ota5(benchmark::State& state, const char* tech) {
  const Design design({{example_netlist("ota5")}, {"ota5"}, {tech}});
  while (state.KeepRunning())
    benchmark::DoNotOptimize(design.evaluate({.aspect = 1, .field = true}).net("out").total_ff);
}

void time_all_cores(benchmark::internal::Benchmark* run) {
  run->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime()->UseRealTime()->Iterations(3);
}

BENCHMARK_CAPTURE(solve_field_of_ota5, sky130, "sky130")->Apply(time_all_cores);
BENCHMARK_CAPTURE(solve_field_of_ota5, gf180mcu, "gf180mcu")->Apply(time_all_cores);
BENCHMARK_CAPTURE(solve_field_of_ota5, sg13g2, "sg13g2")->Apply(time_all_cores);

}  // namespace
}  // namespace cairo::testing
