#include "flows/sizing/sizer.hpp"

#include "cairo_layout/data_files.hpp"
#include "core/text/strings.hpp"
#include "flows/simulate/bench.hpp"
#include "flows/sizing/amplifier_bench.hpp"
#include "flows/sizing/process_netlist.hpp"
#include "flows/sizing/search.hpp"

namespace cairo {
namespace {

namespace fs = std::filesystem;

constexpr int most_layout_calls = 10;

fs::path beside_template(const SizingJob& job, const char* extension) {
  return fs::path(template_source(job.setup.layout_template)->name).replace_extension(extension);
}

Setup with_netlist(const SizingJob& job) {
  Setup setup = job.setup;
  if (!setup.netlist.name.empty()) return setup;
  setup.netlist.name = beside_template(job, ".spice").string();
  if (std::error_code ignored; !fs::exists(setup.netlist.name, ignored))
    fail_with_hint(Code::bad_usage, {},
                   fmt::format("there is no '{}' to give the circuit's topology", setup.netlist.name),
                   "name a netlist after 'size'; the plan replaces its sizes");
  return setup;
}

Program load_plans(const SizingJob& job, const Sources& design) {
  const std::string file = job.plan.empty() ? beside_template(job, ".plan.cairo").string() : job.plan;
  if (std::error_code ignored; job.plan.empty() && !fs::exists(file, ignored)) return design.program;
  Program plans = load_template({file});
  lint(plans);
  return plans;
}

const syntax::Definition& choose_plan(const Program& plans, const Sources& design) {
  const syntax::Definition* plan = top_plan(plans, design.cell.name);
  if (plan == nullptr)
    fail_with_hint(Code::bad_plan, locate(plans.sources.back(), 1),
                   "there is no sizing plan here or beside this file",
                   "docs/sizing.md shows how to write one; name its file with --plan");
  if (design.tech.simulation.supply == 0)
    fail(Code::bad_technology, locate(design.technology_file, 1), "sizing needs the key 'simulation.supply'");
  return *plan;
}

/// A goal that a knob works for should have little to spare, unless that knob is at its best end.
bool is_settled(const Proposal& proposal, int layout_calls) {
  const double most_slack = aimed_slack * (layout_calls < 4 ? 2 : layout_calls < 6 ? 3 : 20);
  for (const Knob& knob : proposal.knobs) {
    double least = std::numeric_limits<double>::infinity();
    for (const Goal& goal : proposal.goals)
      least = goal.knob == knob.name ? std::min(least, goal.slack()) : least;
    if (least < 0 || (knob.position > 0 && std::isfinite(least) && least > most_slack)) return false;
  }
  return true;
}

bool meets_goals(const Proposal& proposal) {
  return std::ranges::all_of(proposal.goals, [](const Goal& goal) { return goal.slack() >= 0; });
}

std::string progress_line(const Converged& turn) {
  std::vector<std::string> knobs;
  std::vector<std::string> goals;
  for (const Knob& knob : turn.proposal.knobs) knobs.push_back(knob.name + " " + to_string(knob.value(), 4));
  for (const Goal& goal : turn.proposal.goals)
    goals.push_back(goal.name.text + " " + to_string(goal.value, 4));
  const Result& layout = *turn.layout;
  knobs.push_back(fmt::format("{:.1f} x {:.1f} um{}", layout.width_um(), layout.height_um(),
                              turn.feedback.keeps_fingers ? ", same fingers" : ""));
  return fmt::format("layout {}: {}{}{}\n", turn.layout_calls, joined(knobs), goals.empty() ? "" : ": ",
                     joined(goals));
}

}  // namespace

Sizer::Sizer(const SizingJob& job, std::ostream& progress)
    : job_(job),
      progress_(progress),
      design_(with_netlist(job)),
      sources_(sources_of(design_)),
      plans_(load_plans(job, sources_)),
      plan_(choose_plan(plans_, sources_)),
      sizing_(job.shape),
      plan_inputs_{.tech = &sources_.tech},
      unsized_((read_settings(), evaluate_amended(design_, sizing_))),
      models_(sources_.tech, sources_.technology_file->name, job.simulator.models),
      context_{sources_.tech, unsized_->circuit, unsized_->wells.substrate, sources_.aliases,
               [this](const DeviceType& type) -> const DeviceTable& { return table_for(type); }} {}

void Sizer::read_settings() {
  std::vector<std::string> names;
  for (const syntax::Definition::Parameter& parameter : plan_.parameters)
    names.push_back(parameter.name.text);
  for (const auto& [name, value] : job_.settings) {
    if (const auto found = std::ranges::find(names, lower_case(name), lower_case); found != names.end()) {
      plan_inputs_.parameters[*found] = value;
      continue;
    }
    try {
      design_.set(sizing_, name, value);
    } catch (const Error& error) {
      if (std::string_view(error.what()).find(name_of(Code::unknown_name)) == std::string_view::npos) throw;
      fail_with_hint(Code::unknown_name, {},
                     fmt::format("'{}' is not a parameter of the plan, the template or the netlist", name),
                     suggestion(name, names));
    }
  }
}

const DeviceTable& Sizer::table_for(const DeviceType& type) {
  if (!tables_.contains(&type)) {
    tables_.emplace(&type, characterise(type, sources_.tech, models_, job_.simulator, [&] {
      progress_ << fmt::format("characterising {}, once for these models\n", type.model) << std::flush;
    }));
  }
  return tables_.at(&type);
}

std::pair<Sizing, Amendment> Sizer::sized(const Proposal& proposal, const LayoutFeedback& feedback) const {
  Sizing sizing = sizing_;
  sizing.keep_fingers = feedback.keeps_fingers;
  sizing.refold = false;
  Amendment amendment{.statements = few_segments(*unsized_, proposal.passives), .is_being_sized = true};
  const std::vector<Element>& elements = unsized_->circuit.elements;
  for (size_t index = 0; index < elements.size(); ++index) {
    const Element& element = elements[index];
    const auto set = [&](const std::string& parameter, double value) {
      sizing.sizes[element.name + "." + parameter] = value;
    };
    if (proposal.passives.contains(index)) {
      set(element.kind == DeviceKind::resistor ? "r" : "c", proposal.passives.at(index));
      set("m", 1);
    }
    if (element.kind != DeviceKind::mos) continue;
    const auto sized = proposal.transistors.find(index);
    const bool is_sized = sized != proposal.transistors.end();
    const int fingers = feedback.keeps_fingers ? feedback.drawn.at(index).fingers : 1;
    const double width = is_sized ? sized->second.width : element.total_width().metres();
    set("w", width / element.reading.unit / (element.reading.width_is_per_finger ? fingers : 1));
    set("l", (is_sized ? sized->second.length : element.length.metres()) / element.reading.unit);
    for (const std::string& count : {std::string("nf"), element.type->fingers_parameter}) set(count, fingers);
    for (const std::string& multiplier : sources_.tech.multipliers) set(multiplier, 1);
    if (is_sized && proposal.amplifier)
      amendment.currents[element.name] = width * sized->second.per_metre.amps;
  }
  return {std::move(sizing), std::move(amendment)};
}

Result Sizer::draw(const Proposal& proposal, const LayoutFeedback& feedback) const {
  std::pair<Sizing, Amendment> asked = sized(proposal, feedback);
  // Fingers that were kept may have become too wide, or too few for their current.
  if (feedback.keeps_fingers &&
      !DiagnosticLog().attempt([&] { evaluate_amended(design_, asked.first, asked.second); }))
    asked = sized(proposal, {});
  return lay_out_amended(design_, asked.first, asked.second);
}

std::map<std::string, double> Sizer::simulate(const Proposal& proposal, const std::string& netlist) const {
  std::map<std::string, double> measures;
  if (proposal.amplifier) {
    const LoopFigures loop =
        AmplifierBench(context_, proposal, models_, job_.simulator).open_loop(netlist).loop;
    measures = {{"gbw", loop.gbw}, {"pm", loop.pm}, {"gain", loop.gain_db}};
  }
  if (proposal.bench) {
    const Bench bench(read_source(proposal.bench->file, proposal.bench->where), sources_.cell.name);
    const Simulation run(
        bench.job(netlist, bench.has_models() ? nullptr : &models_, proposal.bench->parameters),
        job_.simulator);
    for (const std::string& name : bench.measures())
      measures[name] = run.measure(name, proposal.bench->where);
  }
  return measures;
}

Converged Sizer::run(FeedbackLevel level_of_detail) {
  PlanRunner runner(plans_, plan_, plan_inputs_);
  KnobSearch search(runner, context_);
  Converged turn{.feedback = {.level_of_detail = level_of_detail}};
  LayoutFeedback& feedback = turn.feedback;
  std::optional<Converged> last_met;
  std::map<std::string, std::pair<double, double>> mean;
  for (turn.layout_calls = 1;; ++turn.layout_calls) {
    // Foldings could alternate for ever, and each change shifts the thresholds.
    feedback.keeps_fingers = turn.layout_calls > 2;
    feedback.keeps_widths = false;
    turn.layout = draw(search.solve(feedback), feedback);
    const Extracted extracted = extracted_from(*turn.layout);
    feedback.learn(context_.circuit, extracted);
    feedback.keeps_widths = true;

    const Proposal as_drawn = search.rerun(feedback);
    turn.measures = simulate(as_drawn, feedback.netlist(extracted, detail()));
    for (const Estimate& estimate : as_drawn.estimates) {
      const auto measured = turn.measures.find(lower_case(estimate.name.text));
      if (measured == turn.measures.end())
        fail_with_hint(Code::bad_plan, estimate.name.where,
                       fmt::format("no bench measures '{}'", estimate.name.text),
                       "call bench(...) on a deck with a .meas of this name");
      feedback.corrections[estimate.name.text] = {measured->second, estimate.value};
    }
    turn.proposal = search.rerun(feedback);
    progress_ << progress_line(turn) << std::flush;
    // A plan may ask for wiring, which the first turn did not know.
    if (turn.layout_calls > 1 && is_settled(turn.proposal, turn.layout_calls)) break;
    if (meets_goals(turn.proposal)) last_met = turn;
    if (turn.layout_calls == most_layout_calls) {
      turn = last_met.value_or(turn);
      turn.layout_calls = most_layout_calls;
      break;
    }
    // Where an estimate has too little slope, each correction would overshoot. Their mean does not.
    for (auto& [name, correction] : feedback.corrections) {
      const double share = 1.0 / std::max(1, turn.layout_calls - 2);
      correction = {std::lerp(mean[name].first, correction.first, share),
                    std::lerp(mean[name].second, correction.second, share)};
      mean[name] = correction;
    }
  }
  require_goals(turn.proposal);
  return turn;
}

}  // namespace cairo
