#pragma once

#include "flows/filter/sc_circuit.hpp"
#include "flows/numeric/matrix.hpp"

namespace cairo::sc {

/// The exact response with ideal switches. In each phase, closed switches merge nodes and every other group
/// keeps its charge; the phases compose to one linear step for a whole cycle.
class Response {
 public:
  /// Fails if a switch shorts two sources, or the circuit has no single solution.
  explicit Response(const Circuit& circuit);

  /// At the output's sampling instant, with no sin(x)/x factor.
  double gain_db(double hertz) const { return gain_db(hertz, output_); }
  double gain_db(double hertz, NodeId node) const;
  /// The node that runs away fastest, if the circuit is unstable.
  std::optional<NodeId> runaway() const;

 private:
  /// Node voltages at some time, in columns for each state at the cycle's start and then each phase's input.
  struct Reading {
    double time = 0;
    ComplexMatrix volts;
  };

  double period_;
  NodeId output_;
  int cycle_ = 1;               ///< In periods.
  std::vector<NodeId> states_;  ///< One node of each group of the last phase.
  std::vector<double> input_times_;
  ComplexMatrix at_end_{0, 0};
  std::vector<Reading> readings_;
};

}  // namespace cairo::sc
