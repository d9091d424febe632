#pragma once

#include <ostream>

#include "flows/budget/moves.hpp"

namespace cairo {

/// A layout with the statements that gave it.
struct Steered {
  Steering steering;
  std::shared_ptr<const Snapshot> layout;
  std::vector<double> drift;  ///< By measure, from nominal.
};

/// What a term is in one layout, and the most that it may be.
struct TermBound {
  const Term* term = nullptr;
  double value = 0;
  double bound = 0;
};

/// Changes a layout step by step until it meets its limits. The bounds say which parasitics to work on, the
/// linear model ranks the moves, and a simulation confirms each before it is kept.
class Steerer {
 public:
  /// `drift_of` simulates a netlist, and gives each measure's distance from nominal.
  Steerer(const Design& design, const Sizing& sizing, const DriftLimits& limits, const DriftModel& model,
          Measurer drift_of, const Steered& start);

  /// Fails, naming the parasitics responsible, if the limits cannot be met.
  Steered run(std::ostream& progress) const;
  /// For the terms that matter. Of a layout within its limits, no bound is below the term's value.
  std::vector<TermBound> bounds(const Steered& steered) const;
  std::shared_ptr<const Snapshot> draw(const std::vector<std::string>& lines) const;

 private:
  std::optional<Steered> best_step(const Steered& current, bool for_all_terms) const;
  [[noreturn]] void give_up(const Steered& best) const;

  const Design& design_;
  const Sizing& sizing_;
  const DriftLimits& limits_;
  const DriftModel& model_;
  Measurer drift_of_;
  const Steered& start_;
  std::vector<const Term*> critical_;
};

/// The statements, ready to add to a template.
std::vector<std::string> lines_of(const Steering& steering);

}  // namespace cairo
