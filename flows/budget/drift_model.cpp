#include "flows/budget/drift_model.hpp"

#include "core/system/parallel.hpp"

namespace cairo {
namespace {

using Kind = Parasitic::Kind;

/// Two parasitics are matched if their difference counts this many times as much as their mean (Charbon
/// 1995).
constexpr double matched_ratio = 10;

/// Large enough to stand out from the simulator's tolerances, and small enough to stay linear.
double capacitance_step(const Snapshot& layout) {
  std::vector<double> totals;
  for (const auto& entry : layout.values()) {
    if (entry.first.kind == Kind::ground) totals.push_back(layout.net(entry.first.net).total_ff());
  }
  std::ranges::sort(totals);
  return std::max(0.1, totals.empty() ? 0 : totals[totals.size() / 2] / 20);
}

}  // namespace

double Term::value(const ParasiticValues& values) const {
  if (form == Form::single) return values.at(first);
  return form == Form::mean ? (values.at(first) + values.at(second)) / 2
                            : std::max(0.0, values.at(first) - values.at(second));
}

std::string Term::label() const {
  if (form == Form::single) return first.label();
  return first.label() + (form == Form::mean ? " and " : " over ") + second.label();
}

BoundedValue Term::bounded(double nominal, double least, double most, const DriftLimits& limits) const {
  BoundedValue result{nominal, least, most};
  for (const DriftLimit& limit : limits.limits)
    result.sensitivities.push_back(std::max(0.0, limit.sign * sensitivities[limit.index]));
  return result;
}

DriftModel::DriftModel(const Snapshot& layout, const std::vector<double>& measured, const DriftLimits& limits,
                       const Measurer& measure)
    : limits_(limits) {
  constexpr double least_ohms_step = 5;
  const double femtofarads = capacitance_step(layout);
  for (const auto& [parasitic, value] : layout.values()) {
    steps_[parasitic] = parasitic.kind == Kind::junction     ? value / 10
                        : parasitic.kind == Kind::resistance ? std::max(least_ohms_step, value / 4)
                                                             : femtofarads;
  }
  const Slopes slopes_of = [&](const std::vector<Parasitic>& parasitics) {
    double step = steps_.at(parasitics[0]);
    std::vector<double> slopes;
    const auto simulate = [&] {
      ParasiticValues additions;
      for (const Parasitic& parasitic : parasitics) additions[parasitic] = step;
      slopes = measure(layout.netlist_with(additions));
    };
    // The usual step may tip a very sensitive circuit over, so that its bench finds nothing to measure.
    if (!DiagnosticLog().attempt(simulate)) {
      step /= 20;
      simulate();
    }
    for (size_t i = 0; i < slopes.size(); ++i) slopes[i] = (slopes[i] - measured[i]) / step;
    return slopes;
  };
  measure_all(slopes_of);
  find_images(layout);
  // A coupling that one side has and the other lacks is the worst mismatch of all.
  for (const auto& entry : layout.values()) {
    const Parasitic& parasitic = entry.first;
    if (parasitic.kind == Kind::coupling)
      steps_[coupling_between(image_of(parasitic.net), image_of(parasitic.other))] = femtofarads;
  }
  measure_all(slopes_of);
  form_terms(slopes_of);
}

void DriftModel::measure_all(const Slopes& slopes_of) {
  std::vector<Parasitic> open;
  for (const auto& entry : steps_) {
    if (sensitivities_.try_emplace(entry.first).second) open.push_back(entry.first);
  }
  in_parallel(open.size(), [&](size_t index) { sensitivities_.at(open[index]) = slopes_of({open[index]}); });
}

/// The greatest ratio, over the measures that they move noticeably, of the effects of difference and mean.
double DriftModel::opposition(const Parasitic& a, const Parasitic& b) const {
  double greatest = 0;
  for (const DriftLimit& limit : limits_.limits) {
    const double first = sensitivities_.at(a)[limit.index];
    const double second = sensitivities_.at(b)[limit.index];
    const double of_difference = std::abs(first - second) / 2;
    if (of_difference * steps_.at(a) < 1e-3 * limit.amount) continue;
    greatest = std::max(greatest, of_difference / std::max(std::abs(first + second), 1e-6 * of_difference));
  }
  return greatest;
}

void DriftModel::find_images(const Snapshot& layout) {
  const auto pair_up = [&](const std::string& a, const std::string& b) {
    if (images_.contains(a) || images_.contains(b) || a == layout.ground() || b == layout.ground()) return;
    images_[a] = b;
    images_[b] = a;
  };
  for (const auto& [left, right] : layout.extracted().symmetric)
    pair_up(layout.extracted().name(left), layout.extracted().name(right));
  // Nets that a source drives show it only through their resistance.
  std::vector<std::tuple<double, std::string, std::string>> found;
  for (const auto& a : steps_) {
    for (const auto& b : steps_) {
      if (a.first.kind != b.first.kind || a.first.kind == Kind::coupling || a.first.net >= b.first.net)
        continue;
      // An uneven layout blurs the opposition, so half the usual ratio will do.
      if (const double ratio = opposition(a.first, b.first);
          ratio >= matched_ratio / 2 && layout.are_alike(a.first.net, b.first.net))
        found.emplace_back(-ratio, a.first.net, b.first.net);
    }
  }
  std::ranges::sort(found);
  for (const auto& [ratio, a, b] : found) pair_up(a, b);
}

std::optional<Parasitic> DriftModel::partner_of(const Parasitic& parasitic,
                                                const std::set<Parasitic>& taken) const {
  Parasitic image = parasitic.kind == Kind::coupling
                        ? coupling_between(image_of(parasitic.net), image_of(parasitic.other))
                        : Parasitic{parasitic.kind, image_of(parasitic.net)};
  std::optional<Parasitic> best;
  for (const auto& entry : steps_) {
    const Parasitic& other = entry.first;
    // Any terminal on the image's net may be the partner of a terminal.
    if (parasitic.kind == Kind::resistance) image.other = other.other;
    if (other != image || other == parasitic || taken.contains(other)) continue;
    const double least = parasitic.kind == Kind::resistance ? matched_ratio / 2 : 1;
    if (opposition(parasitic, other) > (best ? opposition(parasitic, *best) : least)) best = other;
  }
  return best;
}

void DriftModel::form_terms(const Slopes& slopes_of) {
  std::set<Parasitic> taken;
  std::vector<Term> means;
  for (const auto& [first, slopes] : sensitivities_) {
    if (!taken.insert(first).second) continue;
    if (const std::optional<Parasitic> second = partner_of(first, taken)) {
      taken.insert(*second);
      means.push_back({Term::Form::mean, first, *second});
    } else {
      terms_.push_back({Term::Form::single, first, first, slopes});
    }
  }
  // Loading one side alone upsets a differential circuit in the second order, which adding the two
  // sensitivities would take for an effect of their mean.
  in_parallel(means.size(), [&](size_t i) {
    means[i].sensitivities = slopes_of({means[i].first, means[i].second});
  });
  for (const Term& mean : means) {
    Term above{Term::Form::excess, mean.first, mean.second};
    Term below{Term::Form::excess, mean.second, mean.first};
    std::vector<double>& first = sensitivities_.at(mean.first);
    std::vector<double>& second = sensitivities_.at(mean.second);
    for (size_t i = 0; i < first.size(); ++i) {
      const double of_difference = (first[i] - second[i]) / 2;
      above.sensitivities.push_back(of_difference);
      below.sensitivities.push_back(-of_difference);
      first[i] = mean.sensitivities[i] / 2 + of_difference;
      second[i] = mean.sensitivities[i] / 2 - of_difference;
    }
    terms_.insert(terms_.end(), {mean, above, below});
  }
}

std::vector<double> DriftModel::predict(std::vector<double> drift, const Snapshot& from,
                                        const Snapshot& to) const {
  const ParasiticValues before = values(from);
  const ParasiticValues after = values(to);
  for (const auto& [parasitic, slopes] : sensitivities_) {
    for (size_t i = 0; i < drift.size(); ++i)
      drift[i] += slopes[i] * (after.at(parasitic) - before.at(parasitic));
  }
  return drift;
}

}  // namespace cairo
