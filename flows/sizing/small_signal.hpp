#pragma once

#include "flows/sizing/loop_figures.hpp"
#include "flows/sizing/plan_run.hpp"

namespace cairo {

/// Nodal analysis of an amplifier at the operating points that its plan states.
class SmallSignal {
 public:
  SmallSignal(const PlanContext& context, const Proposal& proposal, const LayoutFeedback& feedback);

  LoopFigures figures() const;
  /// One standard deviation of the input offset, in volts. Nothing if the technology has no mismatch figures.
  std::optional<double> offset(const Extracted& extracted) const;

 private:
  size_t node(NetId net) const { return net == no_net ? drives_.size() - 1 : net.index(); }
  /// The real part is a conductance, and the imaginary part a capacitance.
  void add_between(NetId a, NetId b, Complex element);
  void add_transistor(const Element& element, const SizedTransistor& sized);
  /// The output for the input's drive, or else for one ampere from the first net to the second.
  Complex output(double hertz, std::optional<std::pair<NetId, NetId>> injected = std::nullopt) const;

  const Circuit& circuit_;
  const Proposal& proposal_;
  std::vector<std::optional<double>> drives_;  ///< By node: its signal, if a source holds it. Ground is last.
  ComplexMatrix elements_;
};

}  // namespace cairo
