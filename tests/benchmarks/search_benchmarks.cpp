// Drafts and capacitor placements, which search. docs/performance.md gives the figures.
#include <benchmark/benchmark.h>

#include "cairo_layout/cairo_layout.hpp"
#include "support/flat_circuit.hpp"
#include "support/process.hpp"

namespace cairo::testing {
namespace {

void draft_and_lay_out(benchmark::State& state, const Input& netlist) {
  while (state.KeepRunning())
    benchmark::DoNotOptimize(
        Design({.netlist = netlist, .technology = {"sky130"}}).evaluate().layout_files());
}
BENCHMARK_CAPTURE(draft_and_lay_out, strongarm, Input{example_netlist("strongarm")})
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(draft_and_lay_out, flat_100, Input{"flat", flat_circuit(10)})
    ->Unit(benchmark::kMillisecond);

void place(benchmark::State& state, const std::vector<double>& ratios, int rows, int columns) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(place_capacitors({ratios, rows, columns, 35, 27.7}));
}

std::vector<double> binary(int bits) {
  std::vector<double> ratios{1};
  for (int bit = 0; bit < bits; ++bit) ratios.push_back(1U << static_cast<unsigned>(bit));
  return ratios;
}

#define PLACEMENT(name, ...) BENCHMARK_CAPTURE(place, name, __VA_ARGS__)->Unit(benchmark::kMillisecond)
PLACEMENT(fractions_6x5, {1.2, 5.8, 7, 7, 8}, 6, 5);
PLACEMENT(fractions_8x4, {1, 1.4, 2, 9.2, 17}, 8, 4);
PLACEMENT(fractions_8x8, {1, 1.1, 15.6, 44.8}, 8, 8);
PLACEMENT(whole_6x5, {2, 6, 7, 7, 8}, 6, 5);
PLACEMENT(whole_8x4, {1, 2, 2, 10, 17}, 8, 4);
PLACEMENT(whole_8x8, {1, 2, 16, 45}, 8, 8);
PLACEMENT(first_in_6x6, {1.2, 5.8, 7, 7, 8}, 6, 6);
PLACEMENT(second_in_6x6, {1, 1.4, 2, 9.2, 17}, 6, 6);
PLACEMENT(bits_10, binary(10), 32, 32);
PLACEMENT(bits_12, binary(12), 64, 64);

void evaluate_capacitor_dac(benchmark::State& state) {
  const Design design({{example_netlist("capacitor_dac")}, {"capacitor_dac"}, {"sky130"}});
  design.evaluate({.aspect = 1});
  for (int step = 0; state.KeepRunning(); ++step)
    benchmark::DoNotOptimize(
        design.evaluate({.sizes = {{"cu", 60e-15 * (1 + step % 20 / 500.0)}}, .aspect = 1})
            .net("top")
            .total_ff);
}
BENCHMARK(evaluate_capacitor_dac)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace cairo::testing
