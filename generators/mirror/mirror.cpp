#include "generators/mirror/mirror.hpp"

#include <algorithm>
#include <numeric>

#include "core/text/strings.hpp"
#include "generators/common/ratios.hpp"
#include "generators/fingers/finger_array.hpp"
#include "generators/mirror/motifs.hpp"

namespace cairo {
namespace {

/// A folding describes one unit of the ratios, and every row holds the whole pattern.
class Mirror : public FingerArray {
 public:
  explicit Mirror(Request request) : FingerArray(std::move(request), false) {
    find_ratios();
    FoldingLimits limits = folding_limits(request_, request_.elements[0], ratios_[0]);
    limits.multiple = 1;
    for (size_t i = 0; i < ratios_.size(); ++i) {
      const int copies = request_.elements[i].copies;
      limits.multiple = static_cast<int>(std::min<int64_t>(
          std::lcm<int64_t>(limits.multiple, copies / std::gcd(copies, ratios_[i])), 1'000'000));
    }
    const auto acceptable = [this](const Folding& folding) { return is_acceptable(folding); };
    const std::vector<Folding> foldings = list_foldings(request_, limits, acceptable);
    for (const Folding& folding : foldings) offer_wrapped(folding, {1});
    // A long pattern can be made narrower only by wrapping it, which is worth doing for the widest fingers.
    constexpr size_t wrapped_foldings = 5;
    for (size_t i = 0; !limits.rows && i < std::min(wrapped_foldings, foldings.size()); ++i)
      offer_wrapped(foldings[i], {});
    if (foldings.empty() && limits.rows) {
      FoldingLimits one_row = limits;
      one_row.rows = 1;
      for (const Folding& folding : list_foldings(request_, one_row, acceptable))
        offer_wrapped(folding, {*limits.rows});
    }
    require_a_shape(limits);
  }

 private:
  void find_ratios() {
    const Element& first = request_.elements[0];
    std::vector<double> widths;
    std::vector<std::string> sizes;
    for (const Element& element : request_.elements) {
      widths.push_back(element.total_width().um());
      if (request_.keep_fingers && element.width.nm() * first.fingers != first.width.nm() * element.fingers) {
        fail(Code::unmatched_devices, request_.where,
             "the fingers of {} and {} differ in width, and are to be kept", first.name, element.name);
      }
    }
    ratios_ = whole_ratios(
        widths, static_cast<int>(
                    std::min(1e4, *std::ranges::min_element(widths) / first.type->min_width.um() + 1e-9)));
    if (!ratios_.empty()) return;
    for (const Element& element : request_.elements)
      sizes.push_back(fmt::format("{} = {:g} um", element.name, element.total_width().um()));
    fail(Code::unmatched_devices, request_.where, "no legal finger width divides all of {}", joined(sizes));
  }

  bool is_acceptable(const Folding& folding) const {
    for (size_t i = 0; i < ratios_.size(); ++i) {
      const Element& element = request_.elements[i];
      const Length drawn = int64_t{ratios_[i]} * folding.fingers() * folding.finger_width;
      if (!is_faithful(drawn.um(), element.total_width().um()) ||
          !carries_current(folding, element, ratios_[i]))
        return false;
    }
    constexpr int64_t longest_row = 100'000;
    return folding.per_row * std::reduce(ratios_.begin(), ratios_.end(), int64_t{0}) <= longest_row;
  }

  std::vector<int> fingers_in_row(const Folding& folding) const {
    std::vector<int> fingers = ratios_;
    for (int& count : fingers) count *= folding.per_row;
    return fingers;
  }

  /// Offers a folding with its pattern wrapped over each number of rows given, or else over any useful
  /// number.
  void offer_wrapped(Folding folding, std::vector<int> splits) {
    const std::vector<int> fingers = fingers_in_row(folding);
    const std::vector<int> singles = single_counts(fingers);
    const int real = std::reduce(fingers.begin(), fingers.end());
    const int motifs = (real + std::reduce(singles.begin(), singles.end())) / 2;
    if (splits.empty()) splits = count_ladder(motifs / 2);
    for (const int split : splits) {
      folding.split = split;
      const int gates = 2 * ((motifs + split - 1) / split);
      offer(folding, gates, gates * split - real);
    }
  }

  std::vector<FingerRow> rows(const Folding& folding) const override {
    const std::vector<int> counts = fingers_in_row(folding);
    std::vector<Motif> motifs =
        padded(arrange_motifs(counts, single_counts(counts)), static_cast<size_t>(folding.split));
    const size_t per_row = motifs.size() / static_cast<size_t>(folding.split);
    const NetId source = request_.elements[0].nets[pin::source];
    std::vector<FingerRow> result;
    for (int copy = 0; copy < folding.rows; ++copy) {
      for (size_t i = 0; i < motifs.size(); ++i) {
        if (i % per_row == 0) result.emplace_back(source);
        const Motif& motif = motifs[i];
        const bool is_filler = motif.output == Motif::filler;
        result.back().add(
            is_filler ? FingerRow::dummy : motif.output,
            is_filler ? source : request_.elements[static_cast<size_t>(motif.output)].nets[pin::drain]);
        result.back().add(is_filler || motif.single ? FingerRow::dummy : motif.output, source);
      }
      // Reversing the order, though not the motifs, cancels what is left of each output's offset.
      std::ranges::reverse(motifs);
    }
    return result;
  }

  std::vector<int> ratios_;
};

/// Two equal outputs on symmetric nets need the balanced wiring of a pair.
std::unique_ptr<Generator> make_mirror(Request request) {
  require_alike(request, {pin::source, pin::gate});
  const std::vector<Element>& elements = request.elements;
  const bool balanced = elements.size() == 2 && elements[0].total_width() == elements[1].total_width() &&
                        request.net(elements[0].nets[pin::drain]).mirror == elements[1].nets[pin::drain];
  const bool has_pattern = !request.options.word("pattern").empty();
  if (balanced || has_pattern || request.options.flag("equal_stress")) {
    if (elements.size() != 2) {
      fail(Code::bad_value, request.where, "'{}' needs exactly two transistors",
           has_pattern ? "pattern" : "equal_stress");
    }
    return find_generator("diffpair")->make(std::move(request));
  }
  return make_generator<Mirror>(std::move(request));
}

}  // namespace

GeneratorKind mirror_kind() {
  std::vector<OptionSpec> options = array_options();
  options.push_back({"strap_order", OptionType::word, {"source_first", "drain_first"}});
  options.push_back({"pattern", OptionType::word, {"interdigitated", "common_centroid", "mirrored"}});
  options.push_back({"equal_stress", OptionType::flag});
  return {"mirror", DeviceKind::mos, 2, any_number, options, make_mirror, true};
}

GeneratorKind biaspair_kind() {
  GeneratorKind kind = mirror_kind();
  kind.name = "biaspair";
  return kind;
}

}  // namespace cairo
