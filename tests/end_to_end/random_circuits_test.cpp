#include "support/random_circuit.hpp"
#include "support/signoff.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

/// Calls `inspect` for each clean layout.
template <class Inspect>
void lay_out_random_circuits(const std::string& tech, int count, Inspect&& inspect) {
  int refused = 0;
  for (int seed = 0; seed < count; ++seed) {
    const RandomCircuit circuit(technology(tech), static_cast<unsigned>(seed), 1 + (seed + 4) % 6);
    INFO(tech, " seed ", seed, " aspect ", circuit.sizing.aspect.value_or(0), "\n", circuit.netlist,
         circuit.layout_template);
    const std::string error = error_of([&] {
      const Result result =
          design_of(circuit.netlist, circuit.layout_template, tech).evaluate(circuit.sizing);
      result.layout_files();
      inspect(result, circuit);
    });
    if (is_only_antennas(error)) {
      ++refused;
    } else {
      CHECK(error == "");
    }
  }
  CHECK(refused <= 1 + count / 20);
}

}  // namespace

TEST_CASE("random devices, options, trees and intents give clean layouts on every technology") {
  for (const std::string& tech : technology_names())
    lay_out_random_circuits(tech, case_count(60), [](const Result&, const RandomCircuit&) {});
}

TEST_CASE("random circuits pass the outside checks") {
  const std::optional<Signoff> signoff = Signoff::find();
  if (!signoff) return;
  for (const std::string& tech : Signoff::technologies()) {
    lay_out_random_circuits(tech, case_count(2), [&](const Result& result, const RandomCircuit& circuit) {
      signoff->check(tech, result, circuit.netlist);
    });
  }
}
