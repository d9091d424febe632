#include "physics/field/field_solver.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "support/field_solver.hpp"
#include "support/support.hpp"

using namespace cairo;
using namespace cairo::testing;

namespace {

constexpr double vacuum_ff_per_um = 8.8541878e-3;

/// The difference as a share of `expected`.
double deviation(double value, double expected) { return std::abs(value / expected - 1); }

/// Two wires side by side, and a third across them.
FieldProblem three_wires() {
  return {
      {{{{0, 0, 1}, {10, 0.3, 1.4}}, 0}, {{{0, 0.6, 1}, {10, 0.9, 1.4}}, 1}, {{{4, -3, 2}, {5, 4, 2.5}}, 2}},
      {{0, 3.9}, {1.1, 7.3}, {1.2, 4.2}, {3, 1}}};
}

}  // namespace

TEST_CASE("a lone cube has 0.6607 times the capacitance of a sphere whose radius is its side") {
  const SolvedConductor cube =
      solve_capacitances({{{{{0, 0, 500}, {1, 1, 501}}, 0}}}, {.error = 0.015}).at(0);
  CHECK(cube.meets_goal);
  CHECK(deviation(cube.total_ff(), 0.66068 * 4 * std::numbers::pi * vacuum_ff_per_um) < 0.02);
}

TEST_CASE("a guarded plate sees layers of dielectric in series") {
  // The plate and its guard are one device, so they may touch and the plate has no fringe.
  FieldProblem problem{{{{{0, 0, 1}, {4, 4, 1.2}}, 0, 2}}, {{0, 3.9}, {0.3, 20}, {0.45, 2}, {0.8, 7}}};
  for (const Box& side : {Box{{-90'000, 0}, {-90'000, 90'000}}, Box{{4000, 90'000}, {-90'000, 90'000}},
                          Box{{0, 4000}, {-90'000, 0}}, Box{{0, 4000}, {4000, 90'000}}})
    problem.solids.push_back({Cuboid::over(side, 1, 1.2), 1, 2});
  const SolvedConductor plate = solve_capacitances(problem, {.conductors = {0}}).at(0);
  CHECK(plate.coupling_ff.empty());
  CHECK(deviation(plate.ground_ff, 16 * vacuum_ff_per_um / (0.3 / 3.9 + 0.15 / 20 + 0.35 / 2 + 0.2 / 7)) <
        0.015);
}

TEST_CASE("wires that cross interfaces agree with the finite-volume solver") {
  const PairCapacitance section =
      solve_field({{{0.9, 3.9}, {1.05, 12}, {1.25, 2}, {2, 6}}, {}, 1, 0.4, 0.3, 0.4});
  const std::vector<SolvedConductor> wires =
      solve_capacitances({{{{{0, 0, 1}, {1000, 0.3, 1.4}}, 0}, {{{0, 0.7, 1}, {1000, 1, 1.4}}, 1}},
                          {{0, 3.9}, {0.9, 12}, {1.05, 2}, {1.25, 6}, {2, 1}}},
                         {.error = 0.015});
  MESSAGE("walks ", wires[0].total_ff(), " aF/um, finite volumes ", section.ground_af + section.coupling_af);
  CHECK(deviation(wires[0].total_ff(), section.ground_af + section.coupling_af) < 0.025);
  CHECK(deviation(wires[0].coupling_to(1), section.coupling_af) < 0.025);
  CHECK(wires[0].coupling_to(1) == doctest::Approx(wires[1].coupling_to(0)).epsilon(1e-12));
}

TEST_CASE("a field solution is the same to the last bit on one core and on all") {
  const std::vector<SolvedConductor> all = solve_capacitances(three_wires(), {.error = 0.04});
  const std::vector<SolvedConductor> one =
      solve_capacitances(three_wires(), {.error = 0.04, .uses_all_cores = false});
  REQUIRE(all.size() == 3);
  for (size_t i = 0; i < all.size(); ++i) {
    CHECK(all[i].ground_ff == one[i].ground_ff);
    CHECK(all[i].coupling_ff == one[i].coupling_ff);
    CHECK(all[i].error == one[i].error);
  }
}

TEST_CASE("the stated error of a field solution covers its scatter") {
  const double close = solve_capacitances(three_wires(), {.conductors = {0}, .error = 0.015})[0].total_ff();
  constexpr uint64_t runs = 40;
  double squares = 0;
  for (uint64_t seed = 1; seed <= runs; ++seed) {
    const SolvedConductor rough =
        solve_capacitances(three_wires(), {.conductors = {0}, .error = 0.1, .seed = seed}).at(0);
    squares += std::pow(deviation(rough.total_ff(), close) / rough.error, 2);
  }
  CHECK(std::sqrt(squares / runs) < 0.65);  // The error is two standard deviations, so 0.5 is expected.
}

TEST_CASE("a field solution that runs out of samples says so") {
  const SolvedConductor wire =
      solve_capacitances(three_wires(), {.conductors = {1}, .error = 1e-4, .most_samples = 10'000}).at(0);
  CHECK(wire.conductor == 1);
  CHECK_FALSE(wire.meets_goal);
  CHECK(wire.error > 0.01);
  CHECK(wire.samples < 12'000);
}

TEST_CASE("conductors that touch are reported, and one with no solids has no capacitance") {
  const std::vector<SolvedConductor> solution = solve_capacitances(
      {{{{{0, 0, 1}, {1, 1, 2}}, 0}, {{{1, 0, 1}, {2, 1, 2}}, 2}}}, {.error = 0.1, .most_samples = 10'000});
  REQUIRE(solution.size() == 3);
  CHECK(solution[0].is_shorted);
  CHECK_FALSE(solution[0].meets_goal);
  CHECK(solution[1].meets_goal);
  CHECK(solution[1].total_ff() == 0);
  CHECK(solve_capacitances({}).empty());
}
