#include "flows/sizing/search.hpp"

#include "core/text/strings.hpp"

namespace cairo {
namespace {

double span_of(const Knob& knob) {
  return std::max(std::abs(std::log(knob.last.value / knob.best.value)), 1e-9);
}

/// These may come of one setting, where any other error is in the plan itself.
bool is_a_refusal(const Failure& failure) {
  const Code code = failure.diagnostics()[0].code;
  return code == Code::assertion_failed || code == Code::bad_value || code == Code::unreachable;
}

[[noreturn]] void reject(const Goal& goal, const Proposal& proposal) {
  std::vector<std::string> settings;
  for (const Knob& knob : proposal.knobs) {
    const bool at_an_end = knob.position <= 0 || knob.position >= 1;
    settings.push_back(
        fmt::format("{} at {}{}", knob.name, at_an_end ? "its limit of " : "", to_string(knob.value(), 3)));
  }
  fail(Code::unreachable, goal.name.where, "{} cannot be made {} {}: the best reached is {}{}{}",
       goal.name.text, goal.is_lower_limit ? "at least" : "at most",
       to_string({goal.target, goal.value.dimension}, 4), to_string(goal.value, 4),
       settings.empty() ? "" : ", with ", joined(settings, " and "));
}

const Goal* tightest_goal(const Proposal& proposal, const std::string& knob) {
  const Goal* tightest = nullptr;
  for (const Goal& goal : proposal.goals) {
    if (goal.knob == knob && (tightest == nullptr || goal.slack() < tightest->slack())) tightest = &goal;
  }
  return tightest;
}

}  // namespace

void require_goals(const Proposal& proposal) {
  for (const Goal& goal : proposal.goals) {
    if (goal.slack() < 0) reject(goal, proposal);
  }
}

bool KnobSearch::Attempt::is_better_than(const Attempt& other) const {
  if (!proposal || !other.proposal) return proposal.has_value();
  return failed_knob != other.failed_knob ? failed_knob < other.failed_knob : margin > other.margin;
}

KnobSearch::Attempt KnobSearch::run(const LayoutFeedback& feedback, double other_position) {
  PlanRun host(context_, feedback, positions_, other_position);
  try {
    host.proposal.parameters = runner_.run(host);
  } catch (const Failure& failure) {
    if (!is_a_refusal(failure)) throw;
    refusal_ = failure;
    return {std::nullopt, positions_};
  }
  return {std::move(host.proposal), positions_, 0, 0};
}

KnobSearch::Attempt KnobSearch::try_at(size_t knob, double position, const LayoutFeedback& feedback) {
  positions_[knobs_[knob].name] = position;
  Attempt attempt = settle(knob + 1, feedback);
  if (!attempt.is_met()) return attempt;
  const Goal* goal = tightest_goal(*attempt.proposal, knobs_[knob].name);
  attempt.failed_knob = knob;
  attempt.margin = goal == nullptr ? 0 : goal->slack() - aimed_slack;
  return attempt;
}

KnobSearch::Attempt KnobSearch::settle(size_t knob, const LayoutFeedback& feedback) {
  if (knob == knobs_.size()) return run(feedback);
  const std::string& name = knobs_[knob].name;
  const double stride = std::clamp(0.2 / span_of(knobs_[knob]), 0.05, 1.0);
  // The last answer is usually within a stride of this one.
  const double start = positions_[name];
  Attempt here = try_at(knob, start, feedback);
  if (here.is_met()) {
    while (here.positions[name] > 0) {
      Attempt nearer = try_at(knob, std::max(0.0, here.positions[name] - stride), feedback);
      if (!nearer.is_met()) return narrow(knob, std::move(nearer), std::move(here), feedback);
      here = std::move(nearer);
    }
    return here;
  }
  Attempt best = here;
  for (const double end : {1.0, start}) {
    while (here.positions[name] < end) {
      Attempt further = try_at(knob, std::min(end, here.positions[name] + stride), feedback);
      if (further.is_met()) return narrow(knob, std::move(here), std::move(further), feedback);
      if (further.is_better_than(best)) best = further;
      here = std::move(further);
    }
    if (start == 0 || end == start) break;
    here = try_at(knob, 0, feedback);
    if (here.is_met()) return here;
    if (here.is_better_than(best)) best = here;
  }
  positions_[name] = start;
  return best;
}

/// False position, with a halving at every other step since sizes on a grid make the margin a staircase.
KnobSearch::Attempt KnobSearch::narrow(size_t knob, Attempt missed, Attempt met,
                                       const LayoutFeedback& feedback) {
  constexpr double close_enough = 3e-4;
  const std::string& name = knobs_[knob].name;
  for (int step = 0; met.margin > close_enough || met.margin == 0; ++step) {
    const double low = missed.positions[name];
    const double high = met.positions[name];
    if ((high - low) * span_of(knobs_[knob]) < close_enough) break;
    const bool can_interpolate = step % 2 == 0 && missed.proposal && missed.failed_knob == knob;
    const double share =
        can_interpolate ? (close_enough / 2 - missed.margin) / (met.margin - missed.margin) : 0.5;
    Attempt middle = try_at(knob, std::lerp(low, high, std::clamp(share, 0.02, 0.98)), feedback);
    (middle.is_met() ? met : missed) = std::move(middle);
  }
  positions_ = met.positions;
  return met;
}

Proposal KnobSearch::solve(const LayoutFeedback& feedback) {
  for (const double position : {0.5, 0.0, 1.0}) {
    if (!positions_.empty()) break;
    const Attempt first = run(feedback, position);
    if (!first.proposal) continue;
    knobs_ = first.proposal->knobs;
    for (const Knob& knob : knobs_) positions_[knob.name] = 0;
  }
  Attempt attempt = settle(0, feedback);
  if (!attempt.proposal) throw Failure(refusal_->diagnostics());
  positions_ = attempt.positions;
  if (!attempt.is_met()) {
    // The margin that the search aims for is no part of the specification.
    const Goal& goal = *tightest_goal(*attempt.proposal, knobs_[attempt.failed_knob].name);
    if (goal.slack() < 0) reject(goal, *attempt.proposal);
  }
  return std::move(*attempt.proposal);
}

Proposal KnobSearch::rerun(const LayoutFeedback& feedback) {
  Attempt attempt = run(feedback);
  if (!attempt.proposal) throw Failure(refusal_->diagnostics());
  return std::move(*attempt.proposal);
}

}  // namespace cairo
