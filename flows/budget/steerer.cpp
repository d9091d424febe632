#include "flows/budget/steerer.hpp"

#include "core/system/parallel.hpp"
#include "core/text/strings.hpp"

#include "masks/verify/verify.hpp"

namespace cairo {
namespace {

/// A layout might well double any parasitic, or unbalance a pair by a quarter.
double most_of(const Term& term, const ParasiticValues& values) {
  const double floor = term.first.kind == Parasitic::Kind::resistance ? 1 : 0.02;
  const double mean = (values.at(term.first) + values.at(term.second)) / 2;
  return floor + std::max(2 * term.value(values), term.form == Term::Form::excess ? mean / 4 : 0);
}

/// Folding can halve a junction, and no more.
double least_of(const Term& term, double value) {
  return term.first.kind == Parasitic::Kind::junction && term.form != Term::Form::excess ? value / 2 : 0;
}

/// A bench seldom measures random mismatch, so no move may buy its gain with that.
auto weakened_pairs(const Steered& steered) {
  return std::ranges::count(evaluation_of(steered.layout->layout()).warnings, Code::weaker_matching,
                            &Diagnostic::code);
}

double area_of(const Steered& steered) { return steered.layout->layout().area_um2(); }

}  // namespace

std::vector<std::string> lines_of(const Steering& steering) {
  std::vector<std::string> lines;
  for (const auto& statement : steering) lines.push_back(statement.second);
  return lines;
}

Steerer::Steerer(const Design& design, const Sizing& sizing, const DriftLimits& limits,
                 const DriftModel& model, Measurer drift_of, const Steered& start)
    : design_(design),
      sizing_(sizing),
      limits_(limits),
      model_(model),
      drift_of_(std::move(drift_of)),
      start_(start) {
  const ParasiticValues values = model.values(*start.layout);
  std::vector<BoundedValue> ranges;
  std::vector<double> allowances;
  for (const Term& term : model.terms()) ranges.push_back(term.bounded(0, 0, most_of(term, values), limits));
  for (const DriftLimit& limit : limits.limits) allowances.push_back(limit.amount);
  const std::vector<bool> pruned = negligible(ranges, allowances);
  for (size_t i = 0; i < pruned.size(); ++i) {
    if (!pruned[i]) critical_.push_back(&model.terms()[i]);
  }
}

std::shared_ptr<const Snapshot> Steerer::draw(const std::vector<std::string>& lines) const {
  return std::make_shared<const Snapshot>(lay_out_amended(design_, sizing_, {lines}));
}

std::vector<TermBound> Steerer::bounds(const Steered& steered) const {
  const ParasiticValues values = model_.values(*steered.layout);
  const bool is_met = limits_.excess(steered.drift) == 0;
  std::vector<BoundedValue> ranges;
  for (const Term* term : critical_) {
    const double value = term->value(values);
    ranges.push_back(
        term->bounded(value, is_met ? value : least_of(*term, value), most_of(*term, values), limits_));
  }
  std::vector<double> room;
  for (const DriftLimit& limit : limits_.limits) {
    const double left = (1 - pruning_share) * limit.amount - limit.sign * steered.drift[limit.index];
    room.push_back(is_met ? std::max(0.0, left) : left);
  }
  const std::optional<std::vector<double>> shares = share_out(ranges, room);
  std::vector<TermBound> result;
  for (size_t i = 0; i < ranges.size(); ++i)
    result.push_back({critical_[i], ranges[i].nominal, shares ? (*shares)[i] : ranges[i].least});
  return result;
}

std::optional<Steered> Steerer::best_step(const Steered& current, bool for_all_terms) const {
  constexpr size_t simulated_at_once = 2;
  constexpr size_t most_simulated = 12;
  constexpr double cost_of_area = 0.1;
  std::set<Steering> tried{current.steering};
  std::vector<Steered> candidates;

  for (const TermBound& entry : bounds(current)) {
    if (entry.value <= entry.bound && !for_all_terms) continue;
    for (Steering& move : moves_for(*entry.term, *current.layout, model_, !sizing_.keep_fingers)) {
      move.insert(current.steering.begin(), current.steering.end());
      if (!tried.insert(move).second) continue;

      candidates.push_back({std::move(move)});
    }
  }
  // A move that a generator or the router refuses is simply not on offer.
  in_parallel(candidates.size(), [&](size_t i) {
    if (DiagnosticLog().attempt([&] { candidates[i].layout = draw(lines_of(candidates[i].steering)); }))
      candidates[i].drift = model_.predict(current.drift, *current.layout, *candidates[i].layout);
  });
  const double to_beat = 0.99 * limits_.excess(current.drift);
  const auto fails = [&](const Steered& steered) {
    return !steered.layout || limits_.excess(steered.drift) >= to_beat ||
           weakened_pairs(steered) > weakened_pairs(current);
  };
  const auto cost = [&](const Steered& steered) {
    return limits_.excess(steered.drift) + cost_of_area * std::log(area_of(steered) / area_of(current));
  };
  std::erase_if(candidates, fails);
  std::ranges::stable_sort(candidates, {}, cost);

  for (size_t first = 0; first < std::min(candidates.size(), most_simulated); first += simulated_at_once) {
    const auto begin = candidates.begin() + static_cast<ptrdiff_t>(first);
    std::vector<Steered> batch(
        begin, begin + static_cast<ptrdiff_t>(std::min(simulated_at_once, candidates.size() - first)));
    in_parallel(batch.size(), [&](size_t i) {
      const Extracted& extracted = batch[i].layout->extracted();
      const auto simulate = [&] { batch[i].drift = drift_of_(batch[i].layout->netlist()); };
      if (!verify(extracted.flat, extracted.tech).empty() || !DiagnosticLog().attempt(simulate))
        batch[i].layout = nullptr;
    });
    std::erase_if(batch, fails);
    if (!batch.empty()) return *std::ranges::min_element(batch, {}, cost);
  }
  return std::nullopt;
}

Steered Steerer::run(std::ostream& progress) const {
  constexpr int most_steps = 30;
  Steered current = start_;
  for (int step = 1; limits_.excess(current.drift) > 0; ++step) {
    std::optional<Steered> next = best_step(current, false);
    if (!next) next = best_step(current, true);
    if (!next || step > most_steps) give_up(current);
    std::vector<std::string> changes = lines_of(next->steering);
    const std::vector<std::string> before = lines_of(current.steering);
    std::erase_if(changes, [&](const std::string& line) { return std::ranges::count(before, line) > 0; });
    current = std::move(*next);
    progress << fmt::format("step {}: {:.0f}% over; {}\n", step, 100 * limits_.excess(current.drift),
                            joined(changes, "  "))
             << std::flush;
  }
  return current;
}

void Steerer::give_up(const Steered& best) const {
  constexpr size_t most_named = 5;
  const ParasiticValues values = model_.values(*best.layout);
  DiagnosticLog log;
  for (const DriftLimit& limit : limits_.limits) {
    const double drift = best.drift[limit.index];
    if (limit.sign * drift <= limit.amount) continue;
    const auto harm = [&](const Term* term) {
      return limit.sign * term->sensitivities[limit.index] * term->value(values);
    };
    std::vector<const Term*> culprits = critical_;
    std::ranges::stable_sort(culprits, std::greater(), harm);
    Diagnostic error{Code::infeasible_budget, limit.measure.where,
                     fmt::format("'{}' drifts by {:+.3g} in the best layout found, where {:+.3g} is allowed",
                                 limit.measure.text, drift, limit.sign * limit.amount)};
    double explained = 0;
    for (const Term& term : model_.terms()) explained += limit.sign * harm(&term);
    for (size_t i = 0; i < std::min(most_named, culprits.size()) && harm(culprits[i]) > 0; ++i) {
      const Term& term = *culprits[i];
      error.details.push_back(fmt::format("{:+.3g} from {}, at {:.3g} {}", limit.sign * harm(&term),
                                          term.label(), term.value(values), term.first.unit()));
    }
    if (limit.sign * (drift - explained) > limit.amount / 2)
      error.details.push_back(
          fmt::format("{:+.3g} from nonlinearity, dummies, or fingers that differ from the netlist's",
                      drift - explained));
    log.add(std::move(error));
  }
  throw Failure(log.entries());
}

}  // namespace cairo
