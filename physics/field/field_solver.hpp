#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "core/technology/dielectric.hpp"
#include "physics/field/solid.hpp"

namespace cairo {

/// Conductors in flat layers of dielectric, over an endless grounded plane.
struct FieldProblem {
  std::vector<Solid> solids;
  std::vector<Dielectric> dielectrics;  ///< From the plane up. With none, there is a vacuum.
  /// A conductor that is joined to the plane, so that the field between it and ground does not count.
  std::optional<int> tied_to_ground;
};

/// What to solve, and how well.
struct FieldGoal {
  std::vector<int> conductors;  ///< All, if it is empty.
  /// Of each total, as a share of it. This is two standard errors, so 19 totals in 20 lie within it.
  double error = 0.01;
  int64_t most_samples = 50'000'000;  ///< For each conductor. The first few thousand are always taken.
  uint64_t seed = 0;
  bool uses_all_cores = true;  ///< The result is the same either way, to the last bit.
};

/// The capacitances of one conductor.
struct SolvedConductor {
  int conductor = 0;
  double ground_ff = 0;
  /// In order of conductor. Two solved conductors give one value for their coupling.
  std::vector<std::pair<int, double>> coupling_ff;
  double error = 0;  ///< As in the goal, but of 1 aF for a total that is less.
  int64_t samples = 0;
  /// It touches a solid that it couples to. The field round that place is then missing.
  bool is_shorted = false;
  bool meets_goal = true;  ///< False if it is shorted, or the samples ran out first.

  double total_ff() const;
  double coupling_to(int other) const;
};

/// One entry for each conductor of the goal, in order of number. With no list, that is every number up to the
/// highest of any solid. Solids with no volume are ignored.
std::vector<SolvedConductor> solve_capacitances(const FieldProblem& problem, const FieldGoal& goal = {});

}  // namespace cairo
