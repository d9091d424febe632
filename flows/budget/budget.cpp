// The flow of Charbon 1995: sensitivities, pruning, bounds, a layout steered by them, and selective
// extraction.
#include "flows/budget/budget.hpp"

#include "core/text/strings.hpp"
#include "flows/budget/budget_report.hpp"
#include "flows/simulate/bench.hpp"
#include "interpreter/parse/amend.hpp"

namespace cairo {
namespace {

DriftLimits read_limits(const Bench& bench, const BudgetJob& job) {
  DriftLimits limits;
  if (bench.measures().empty()) fail(Code::bad_bench, bench.where(), "the bench has no .meas");
  for (const Word& word : bench.allowances()) limits.add(word, bench.measures());
  for (const std::string& text : job.allowances) limits.add({text, {}}, bench.measures());
  if (limits.limits.empty())
    fail_with_hint(
        Code::bad_bench, bench.where(), "no measure has an allowed drift",
        fmt::format("pass --allow {0}=5%, or put '*@allow {0}=5%' in the bench", bench.measures()[0]));
  return limits;
}

/// Those that together move no measure by more than the pruning share of its allowance.
std::set<Parasitic> negligible_parasitics(const DriftModel& model, const DriftLimits& limits,
                                          const Snapshot& layout) {
  const ParasiticValues values = model.values(layout);
  std::vector<Parasitic> parasitics;
  std::vector<BoundedValue> ranges;
  std::vector<double> allowances;
  for (const DriftLimit& limit : limits.limits) allowances.push_back(limit.amount);
  for (const auto& [parasitic, slopes] : model.sensitivities()) {
    if (parasitic.kind == Parasitic::Kind::junction) continue;
    parasitics.push_back(parasitic);
    BoundedValue& range = ranges.emplace_back(BoundedValue{.most = values.at(parasitic)});
    for (const DriftLimit& limit : limits.limits)
      range.sensitivities.push_back(std::abs(slopes[limit.index]));
  }
  const std::vector<bool> marked = negligible(ranges, allowances);
  std::set<Parasitic> dropped;
  for (size_t i = 0; i < marked.size(); ++i) {
    if (marked[i]) dropped.insert(parasitics[i]);
  }
  return dropped;
}

Budgeted run(const Design& design, const BudgetJob& job, std::ostream& progress) {
  const Sources sources = sources_of(design);
  const Bench bench(read_source(job.bench), sources.cell.name);
  DriftLimits limits = read_limits(bench, job);
  std::optional<Models> models;
  if (!bench.has_models() || !job.simulator.models.empty())
    models.emplace(sources.tech, sources.technology_file->name, job.simulator.models);
  const auto measure = [&](const std::string& netlist) {
    const Simulation simulation(
        bench.job(netlist, models ? &*models : nullptr, {{"supply", sources.tech.simulation.supply}}),
        job.simulator);
    std::vector<double> values;
    for (const Word& name : limits.measures) values.push_back(simulation.measure(name.text, name.where));
    return values;
  };

  Steered plain{.layout = std::make_shared<const Snapshot>(lay_out_amended(design, job.sizing))};
  const std::vector<double> nominal = measure(plain.layout->nominal_netlist());
  limits.make_absolute(nominal);
  const Measurer drift_of = [&](const std::string& netlist) {
    std::vector<double> drift = measure(netlist);
    for (size_t i = 0; i < drift.size(); ++i) drift[i] -= nominal[i];
    return drift;
  };
  plain.drift = drift_of(plain.layout->netlist());
  const double excess = limits.excess(plain.drift);
  progress << fmt::format("the plain layout is {} its budget; simulating each of its {} parasitics\n",
                          excess > 0 ? fmt::format("{:.0f}% over", 100 * excess) : "within",
                          plain.layout->values().size())
           << std::flush;
  const DriftModel first_model(*plain.layout, plain.drift, limits, drift_of);
  const Steered steered = Steerer(design, job.sizing, limits, first_model, drift_of, plain).run(progress);

  // Sensitivities move with the layout: the offset of a balanced circuit no longer hangs on common loads.
  const DriftModel model =
      steered.steering.empty() ? first_model : DriftModel(*steered.layout, steered.drift, limits, drift_of);
  const Steerer steerer(design, job.sizing, limits, model, drift_of, steered);
  BudgetOutcome outcome{limits,
                        model,
                        nominal,
                        plain,
                        steered,
                        steerer.bounds(steered),
                        first_model.predict(plain.drift, *plain.layout, *steered.layout)};
  std::vector<std::string> lines{"// Steering, from the budget"};
  for (const std::vector<std::string>& part :
       {lines_of(steered.steering), {"// Bounds"}, bound_lines(*steered.layout, outcome.bounds)})
    lines.insert(lines.end(), part.begin(), part.end());
  // What is written comes from the saved template's own statements, so that template repeats it.
  const std::shared_ptr<const Snapshot> saved = steerer.draw(lines);
  if (saved->netlist() != steered.layout->netlist())
    throw std::logic_error("the bounds changed the layout that they came from");
  const std::set<Parasitic> dropped = negligible_parasitics(model, limits, *saved);
  const std::string cut_down = saved->netlist_without(dropped);
  outcome.reduced_drift = drift_of(cut_down);
  outcome.dropped = dropped.size();

  const Result& layout = saved->layout();
  const std::string name = plain_name(layout.cell());
  OutputOptions outputs = job.outputs;
  outputs.resistances = true;
  Files files = layout.layout_files(outputs);
  files[name + ".report.json"] = with_budget(files[name + ".report.json"], outcome);
  files[name + ".budget.cairo"] = amended_text(sources.top, lines);
  files[name + ".critical.spice"] = cut_down;
  return {layout, std::move(files), budget_summary(outcome), design.source_files()};
}

}  // namespace

Budgeted lay_out_to_budget(const Design& design, const BudgetJob& job, std::ostream& progress) {
  return guarded([&] { return run(design, job, progress); });
}

}  // namespace cairo
