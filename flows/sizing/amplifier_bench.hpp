#pragma once

#include "flows/sizing/loop_figures.hpp"
#include "flows/sizing/plan_run.hpp"

namespace cairo {

/// All in SI units.
struct AmplifierFigures {
  std::vector<BodePoint> response;
  LoopFigures loop;
  double power = 0;
  double slew_rate = 0;    ///< The slower direction's.
  double input_noise = 0;  ///< Root mean square, from 1 Hz to the bandwidth.
  std::pair<double, double> input_range;
  std::pair<double, double> output_range;
};

/// Simulates an amplifier with its loop closed for the operating point, and open for small signals.
class AmplifierBench {
 public:
  AmplifierBench(const PlanContext& context, const Proposal& proposal, const Models& models,
                 const SimulatorOptions& options)
      : context_(context),
        proposal_(proposal),
        amplifier_(*proposal.amplifier),
        models_(models),
        options_(options) {}

  /// Only the response and the loop's figures.
  AmplifierFigures open_loop(const std::string& subcircuit) const;
  AmplifierFigures everything(const std::string& subcircuit) const;

 private:
  bool is_differential() const { return amplifier_.out_minus != no_net; }
  double supply() const;
  std::string sources() const;
  Simulation run(const std::string& subcircuit, const std::string& stimulus,
                 const std::string& commands) const;
  void measure_large_signals(const std::string& subcircuit, AmplifierFigures& figures) const;
  void measure_ranges(const std::string& subcircuit, AmplifierFigures& figures) const;

  const PlanContext& context_;
  const Proposal& proposal_;
  const Amplifier& amplifier_;
  const Models& models_;
  const SimulatorOptions& options_;
};

}  // namespace cairo
