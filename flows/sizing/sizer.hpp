#pragma once

#include "cairo_layout/for_flows.hpp"
#include "flows/sizing/plan_run.hpp"
#include "flows/sizing/sizing.hpp"
#include "formats/netlists/netlists.hpp"

namespace cairo {

/// A layout that meets its plan's goals in simulation.
struct Converged {
  std::optional<Result> layout;
  Proposal proposal;  ///< For the devices as drawn, with the goals as simulated.
  LayoutFeedback feedback;
  std::map<std::string, double> measures;
  int layout_calls = 0;
};

/// The loop of Dessouky 2001: solve the plan, lay it out, learn the parasitics, and repeat. Each layout is
/// also simulated, and the difference from the plan's estimates is carried into the next turn.
class Sizer {
 public:
  Sizer(const SizingJob& job, std::ostream& progress);

  Converged run(FeedbackLevel level_of_detail);

  const Design& design() const { return design_; }
  const PlanContext& context() const { return context_; }
  const Models& models() const { return models_; }
  SpiceDetail detail() const {
    return job_.outputs.resistances ? SpiceDetail::resistance_and_capacitance : SpiceDetail::capacitance;
  }

 private:
  void read_settings();
  const DeviceTable& table_for(const DeviceType& type);
  std::pair<Sizing, Amendment> sized(const Proposal& proposal, const LayoutFeedback& feedback) const;
  Result draw(const Proposal& proposal, const LayoutFeedback& feedback) const;
  std::map<std::string, double> simulate(const Proposal& proposal, const std::string& netlist) const;

  const SizingJob& job_;
  std::ostream& progress_;
  Design design_;
  Sources sources_;
  Program plans_;
  const syntax::Definition& plan_;
  Sizing sizing_;
  Inputs plan_inputs_;
  std::shared_ptr<const Module> unsized_;
  Models models_;
  std::map<const DeviceType*, DeviceTable> tables_;
  PlanContext context_;
};

}  // namespace cairo
