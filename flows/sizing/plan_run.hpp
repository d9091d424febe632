#pragma once

#include "flows/sizing/layout_feedback.hpp"
#include "interpreter/evaluate/plans.hpp"

namespace cairo {

/// What stays the same over all runs of a plan.
struct PlanContext {
  const Technology& tech;
  const Circuit& circuit;
  NetId substrate = no_net;
  const std::map<std::string, std::string>& aliases;
  std::function<const DeviceTable&(const DeviceType&)> table_for;
};

/// The functions of a plan, for one setting of its knobs. `operate.cpp` holds those for transistors.
class PlanRun : public PlanHost {
 public:
  /// A knob that `positions` lacks stands at `other_position`.
  PlanRun(const PlanContext& context, const LayoutFeedback& feedback,
          const std::map<std::string, double>& positions, double other_position)
      : context_(context), feedback_(feedback), positions_(positions), other_position_(other_position) {}

  Value call(const std::string& function, const Call& arguments, const Word* result_name) override;

  Proposal proposal;

 private:
  size_t element(const Operand& operand) const;
  std::vector<size_t> elements(const Call& call) const;
  NetId net(const Word& name) const;
  NetId net(const Operand& operand) const;
  NetId port(const Word& name) const;
  double corrected(Estimate estimate);

  Value operate(const Call& call, bool sets_sizes);
  double drawable_width(size_t element, double width) const;
  double finger_width(size_t element, double width) const;

  Value set_value(const Call& call);
  Value bias(const Call& call);
  Value wiring(const Call& call) const;
  Value vary(const Call& call, const Word* name);
  Value require(const Call& call);
  Value measured(const Call& call);
  Value open_loop(const Call& call);
  Value bench(const Call& call);
  Value report(const Call& call);

  const PlanContext& context_;
  const LayoutFeedback& feedback_;
  const std::map<std::string, double>& positions_;
  double other_position_;
};

/// A named argument that must be above zero, if it is given.
std::optional<double> positive_option(const Call& call, const std::string& name, const Dimension& dimension);

}  // namespace cairo
