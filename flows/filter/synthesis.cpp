#include "flows/filter/synthesis.hpp"

#include <algorithm>
#include <numbers>

#include "core/text/quantity.hpp"
#include "flows/filter/response.hpp"
#include "flows/filter/tuning.hpp"

namespace cairo::sc {
namespace {

using Family = Specification::Family;

/// The prototype takes less than the mask allows, which leaves room for the switched terminations.
constexpr double share_of_ripple = 0.7;
constexpr double spare_loss_db = 1.5;

/// Where a frequency lies for an integrator with half a period of delay, in radians per period.
double warped(const Specification& wanted, double hertz) {
  return 2 * std::sin(std::numbers::pi * hertz / wanted.clock_hertz);
}
double width_of(const Specification& wanted) {
  return warped(wanted, wanted.passband->to_hertz) - warped(wanted, wanted.passband->from_hertz);
}
double centre_of(const Specification& wanted) {
  return std::sqrt(warped(wanted, wanted.passband->to_hertz) * warped(wanted, wanted.passband->from_hertz));
}
double in_prototype(const Specification& wanted, double hertz) {
  const double omega = std::max(warped(wanted, hertz), 1e-9);
  return std::abs(omega - std::pow(centre_of(wanted), 2) / omega) / width_of(wanted);
}

/// The least that the ladder has to spare in any stopband.
double spare_db(const Specification& wanted, const Ladder& ladder) {
  const auto is_negative = [](double value) { return !(value > 0); };
  if (std::ranges::any_of(ladder.elements, is_negative) || std::ranges::any_of(ladder.bridges, is_negative))
    return -1e9;
  double least = 1e9;
  for (const Band& band : wanted.stopbands) {
    for (const double hertz : grid_over(band, 120))
      least = std::min(least, loss_db(ladder, in_prototype(wanted, hertz)) - band.db);
  }
  return least;
}

Ladder prototype(const Specification& wanted, int order) {
  const double ripple = share_of_ripple * wanted.passband->db;
  if (wanted.family == Family::butterworth) return butterworth_ladder(order, ripple);
  Ladder best = chebyshev_ladder(order, ripple);
  if (wanted.family == Family::chebyshev || order == 1) return best;
  // The nearest stopband that will do has the largest bridges, and so the least spread of capacitors.
  double most = -1e9;
  for (int step = 0; step < 200 && most < 2 * spare_loss_db; ++step) {
    const Ladder ladder = elliptic_ladder(order, ripple, 1 + 0.01 * std::pow(1.04, step));
    if (const double spare = spare_db(wanted, ladder); spare > most)
      std::tie(most, best) = std::pair(spare, ladder);
  }
  return best;
}

/// Every capacitor on an amplifier's output grows with that amplifier's peak, which brings the peak to 1.
void scale_dynamic_range(Leapfrog& graph, const std::vector<double>& frequencies) {
  const Circuit circuit = graph.circuit();
  const Response response(circuit);
  std::vector<double> peaks_db(circuit.amplifiers.size(), -1e9);
  for (size_t i = 0; i < peaks_db.size(); ++i) {
    for (const double hertz : frequencies)
      peaks_db[i] = std::max(peaks_db[i], response.gain_db(hertz, circuit.amplifiers[i].out));
  }
  for (Leapfrog::Branch& branch : graph.branches) {
    if (branch.from != Leapfrog::input)
      branch.units *= std::pow(10, peaks_db[static_cast<size_t>(branch.from)] / 20);
  }
}

/// Only ratios within an integrator matter, so each one's smallest capacitor becomes the unit.
void scale_to_units(Leapfrog& graph) {
  std::vector<double> least(graph.is_late.size(), 1e300);
  for (const Leapfrog::Branch& branch : graph.branches)
    least[static_cast<size_t>(branch.to)] = std::min(least[static_cast<size_t>(branch.to)], branch.units);
  for (Leapfrog::Branch& branch : graph.branches)
    branch.units = std::round(1e4 * branch.units / least[static_cast<size_t>(branch.to)]) / 1e4;
}

std::pair<double, double> sweep_of(const Specification& wanted) {
  const double nyquist = wanted.clock_hertz / 2;
  if (!wanted.passband) {
    const Ladder& ladder = *wanted.ladder;
    const double slowest = std::max(ladder.elements[0] * ladder.source_ohms,
                                    ladder.elements.size() > 1 ? ladder.elements[1] / ladder.source_ohms : 0);
    return {0, std::min(nyquist, 1 / slowest)};
  }
  double reach = 2 * (wanted.passband->to_hertz - wanted.passband->from_hertz);
  for (const Band& band : wanted.stopbands)
    reach = std::max(reach, 1.3 * std::max(band.from_hertz - wanted.passband->to_hertz,
                                           wanted.passband->from_hertz - band.to_hertz));
  return {std::max(0.0, wanted.passband->from_hertz - reach),
          std::min(nyquist, wanted.passband->to_hertz + reach)};
}

Leapfrog realised(const Specification& wanted, Leapfrog graph) {
  const auto [from, to] = sweep_of(wanted);
  std::vector<double> frequencies = grid_over({{}, from, to}, 300);
  if (wanted.passband) std::ranges::copy(grid_over(*wanted.passband, 100), std::back_inserter(frequencies));
  scale_dynamic_range(graph, frequencies);
  if (wanted.passband) tune(graph, wanted);
  scale_dynamic_range(graph, frequencies);
  scale_to_units(graph);
  return graph;
}

std::optional<Diagnostic> missed_band(const Specification& wanted, const Leapfrog& graph) {
  const Response response(graph.circuit());
  if (response.runaway())
    return Diagnostic{Code::impossible_mask, wanted.where, "the filter is unstable at this clock",
                      "raise the clock"};
  const std::vector<double> reached = measure_mask(wanted, response);
  for (size_t i = reached.size(); i-- > 0;) {
    const Band& band = i == 0 ? *wanted.passband : wanted.stopbands[i - 1];
    if (i == 0 ? reached[i] <= band.db : reached[i] >= band.db) continue;
    return Diagnostic{
        Code::impossible_mask, band.where,
        fmt::format("with {} integrators, the {} from {} to {} is {:.2f} dB, where {:g} dB is asked",
                    graph.is_late.size(), i == 0 ? "ripple" : "loss",
                    to_string({band.from_hertz, dimension::frequency}, 4),
                    to_string({band.to_hertz, dimension::frequency}, 4), reached[i], band.db)};
  }
  return std::nullopt;
}

}  // namespace

std::vector<double> measure_mask(const Specification& wanted, const Response& response) {
  constexpr int points = 800;
  if (!wanted.passband) return {};
  const auto gains = [&](const Band& band) {
    std::vector<double> values = grid_over(band, points);
    for (double& value : values) value = response.gain_db(value);
    return std::ranges::minmax(values);
  };
  const auto passband = gains(*wanted.passband);
  std::vector<double> reached{passband.max - passband.min};
  for (const Band& band : wanted.stopbands) reached.push_back(passband.max - gains(band).max);
  return reached;
}

std::string synthesise(const Specification& wanted) {
  constexpr int most_poles = 15;
  const int step = wanted.family == Family::elliptic ? 2 : 1;
  int order = wanted.order.value_or(1);
  while (!wanted.ladder && !wanted.order && order + step <= most_poles &&
         spare_db(wanted, prototype(wanted, order)) < spare_loss_db)
    order += step;

  for (const int last = std::min(most_poles, order + step);; order += step) {
    Leapfrog graph =
        wanted.ladder
            ? leapfrog_of(*wanted.ladder, wanted.clock_hertz, 1 / wanted.clock_hertz, 0)
            : leapfrog_of(prototype(wanted, order), wanted.clock_hertz, width_of(wanted), centre_of(wanted));
    graph = realised(wanted, std::move(graph));
    const std::optional<Diagnostic> missed = missed_band(wanted, graph);
    if (!missed) return graph.deck(sweep_of(wanted).first, sweep_of(wanted).second);
    if (wanted.ladder || wanted.order || order + step > last) throw Failure({*missed});
  }
}

}  // namespace cairo::sc
