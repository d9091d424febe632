#include "generators/transistor/transistor.hpp"

#include "generators/fingers/finger_array.hpp"

namespace cairo {
namespace {

class Transistor : public FingerArray {
 public:
  explicit Transistor(Request request) : FingerArray(std::move(request), false) {
    const FoldingLimits limits = folding_limits(request_, request_.elements[0]);
    // Only an even row has an inner terminal. A transistor too narrow for one is still drawn.
    for (const bool even_only : {!request_.options.word("minimize").empty(), false}) {
      const auto acceptable = [&](const Folding& folding) {
        return (!even_only || folding.per_row % 2 == 0) && carries_current(folding, request_.elements[0]);
      };
      for (const Folding& folding : list_foldings(request_, limits, acceptable))
        offer(folding, folding.per_row);
      if (!outline_.sizes.empty()) break;
    }
    require_a_shape(limits);
  }

 private:
  std::vector<FingerRow> rows(const Folding& folding) const override {
    const ByTerminal<NetId>& nets = request_.elements[0].nets;
    const bool source_inside = request_.options.word("minimize") == "source";
    const NetId outer = nets[source_inside ? pin::drain : pin::source];
    const NetId inner = nets[source_inside ? pin::source : pin::drain];
    FingerRow fingers(outer);
    for (int i = 0; i < folding.per_row; ++i) fingers.add(0, i % 2 == 0 ? inner : outer);
    return {static_cast<size_t>(folding.rows), fingers};
  }
};

}  // namespace

GeneratorKind transistor_kind() {
  std::vector<OptionSpec> options = array_options();
  options.push_back({"minimize", OptionType::word, {"drain", "source"}});
  options.push_back({"strap_order", OptionType::word, {"source_first", "drain_first"}});
  return {"transistor", DeviceKind::mos, 1, 1, options, make_generator<Transistor>};
}

}  // namespace cairo
