#pragma once

#include "flows/sizing/plan_run.hpp"

namespace cairo {

/// The search leaves each goal this share to spare, so that the next layout's small changes do not undo it.
constexpr double aimed_slack = 0.005;

/// Sets a plan's knobs by nested loops, the first knob outermost.
class KnobSearch {
 public:
  KnobSearch(PlanRunner& runner, const PlanContext& context) : runner_(runner), context_(context) {}

  /// Fails, with the best that was reached, if no setting meets the goals.
  Proposal solve(const LayoutFeedback& feedback);
  /// The plan at the setting that was last found.
  Proposal rerun(const LayoutFeedback& feedback);

 private:
  struct Attempt {
    std::optional<Proposal> proposal;  ///< Nothing if the plan refused this setting.
    std::map<std::string, double> positions;
    size_t failed_knob =
        0;  ///< The innermost one whose goals are missed; meaningless if `margin` is not negative.
    double margin = -1;

    bool is_met() const { return proposal && margin >= 0; }
    /// Of two failures, that in an outer loop got further.
    bool is_better_than(const Attempt& other) const;
  };

  Attempt run(const LayoutFeedback& feedback, double other_position = 0);
  Attempt try_at(size_t knob, double position, const LayoutFeedback& feedback);
  Attempt settle(size_t knob, const LayoutFeedback& feedback);
  Attempt narrow(size_t knob, Attempt missed, Attempt met, const LayoutFeedback& feedback);

  PlanRunner& runner_;
  const PlanContext& context_;
  std::vector<Knob> knobs_;
  std::map<std::string, double> positions_;
  std::optional<Failure> refusal_;  ///< The last one.
};

/// Fails on the first goal that is missed.
void require_goals(const Proposal& proposal);

}  // namespace cairo
