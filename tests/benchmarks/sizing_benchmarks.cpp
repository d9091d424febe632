// Whole runs of `cairo size`, with the device tables cached. docs/performance.md gives the figures.
#include <benchmark/benchmark.h>

#include "support/process.hpp"

namespace cairo::testing {
namespace {

void size_folded_cascode(benchmark::State& state) {
  const char* kit = std::getenv("CAIRO_SIGNOFF");
  if (kit == nullptr) return state.SkipWithError("CAIRO_SIGNOFF is not set");
  const TemporaryFolder folder;
  const auto size = [&] {
    return run_program({CAIRO_PROGRAM, "size", "-t", "folded_cascode", "--tech", "sky130", "--models",
                        std::string(kit) + "/sky130/models.spice", "--set", "gbw=65MHz", "--set", "pm=65deg",
                        "--set", "cload=3pF", "-o", folder.path()});
  };
  if (size().status != 0) return state.SkipWithError("sizing failed");
  while (state.KeepRunning()) size();
}
BENCHMARK(size_folded_cascode)->Unit(benchmark::kMillisecond)->UseRealTime()->Iterations(3);

}  // namespace
}  // namespace cairo::testing
