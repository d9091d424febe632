#include "generators/diffpair/diffpair.hpp"

#include <numeric>

#include "generators/fingers/finger_array.hpp"

namespace cairo {
namespace {

class Diffpair : public FingerArray {
 public:
  explicit Diffpair(Request request)
      : FingerArray(std::move(request), true),
        pattern_(request_.options.word("pattern")),
        source_inside_(request_.options.word("minimize") == "source"),
        equal_stress_(request_.options.flag("equal_stress")) {
    require_equal();
    FoldingLimits limits = folding_limits(request_, request_.elements[0]);
    limits.multiple = std::lcm(limits.multiple, request_.elements[1].copies);
    if (!shares_source()) {
      if (!pattern_.empty() && pattern_ != "mirrored")
        fail(Code::bad_value, request_.where, "transistors on different sources can only be 'mirrored'");
      pattern_ = "mirrored";
    }
    const std::string wanted = pattern_;
    // From the pattern asked for, through any with equal centroids, to the halves side by side.
    for (const std::string& pattern : {wanted, std::string(), std::string("mirrored")}) {
      pattern_ = pattern;
      for (const Folding& folding :
           list_foldings(request_, limits, [this](const Folding& f) { return is_acceptable(f); })) {
        offer(folding, 2 * folding.per_row + (shares_source() ? 0 : 2));
      }
      if (!outline_.sizes.empty()) break;
    }
    require_a_shape(limits);
    if (pattern_ != wanted) {
      warnings_.push_back(
          {Code::weaker_matching, request_.where,
           fmt::format("{} and {} have too few fingers for {}; they are drawn {}", request_.elements[0].name,
                       request_.elements[1].name, wanted.empty() ? "equal centroids" : "'" + wanted + "'",
                       pattern_.empty() ? "in the other pattern with equal centroids" : "side by side")});
    }
  }

 private:
  void require_equal() const {
    require_alike(request_, {});
    const Element& a = request_.elements[0];
    const Element& b = request_.elements[1];
    if (a.total_width() != b.total_width()) {
      fail(Code::unmatched_devices, request_.where, "{} and {} differ in W: {:g} um and {:g} um", a.name,
           b.name, a.total_width().um(), b.total_width().um());
    }
    if (request_.keep_fingers && a.width.nm() * b.fingers != b.width.nm() * a.fingers) {
      fail(Code::unmatched_devices, request_.where,
           "{} and {} differ in their finger counts, which are to be kept", a.name, b.name);
    }
  }

  bool is_acceptable(const Folding& folding) const {
    if (!carries_current(folding, request_.elements[0]) || !carries_current(folding, request_.elements[1]))
      return false;
    if (pattern_ == "mirrored") return true;
    // Fingers come in twos with opposed currents. Centroids meet if each row reads the same both ways, or
    // rows alternate.
    if (folding.per_row % 2 != 0) return false;
    const bool rows_alternate = folding.rows % 2 == 0;
    const bool palindrome = folding.per_row % 4 == 0;
    if (source_inside_ || pattern_ == "common_centroid") return rows_alternate;
    if (equal_stress_ && !rows_alternate)
      return folding.per_row % 8 == 0 || is_too_small_for_gradients(folding);
    return palindrome || (rows_alternate && pattern_ != "interdigitated");
  }

  /// Over so short a way, a gradient makes far less offset than the stress in the row ABBA would.
  bool is_too_small_for_gradients(const Folding& folding) const {
    constexpr Length farthest_centroids = 3000;
    return pattern_.empty() && folding.fingers() == 2 &&
           2 * Frame(style_, {.finger_width = folding.finger_width}).pitch <= farthest_centroids;
  }

  NetId net(int element, TerminalId terminal) const {
    return request_.elements[static_cast<size_t>(element)].nets[terminal];
  }
  NetId drain(int element) const { return net(element, pin::drain); }
  bool shares_source() const { return net(0, pin::source) == net(1, pin::source); }

  std::vector<FingerRow> rows(const Folding& folding) const override {
    std::vector<FingerRow> result;
    result.reserve(static_cast<size_t>(folding.rows));
    for (int index = 0; index < folding.rows; ++index) {
      result.push_back(pattern_ == "mirrored" ? mirrored_row(folding.per_row)
                                              : interleaved_row(folding.per_row, index));
    }
    return result;
  }

  /// The sources meet in the middle.
  FingerRow mirrored_row(int count) const {
    const auto column = [this](int element, int from_middle) {
      return net(element, from_middle % 2 == 0 ? pin::source : pin::drain);
    };
    FingerRow fingers(column(0, count));
    for (int i = count - 1; i >= 0; --i) fingers.add(0, column(0, i));
    if (!shares_source()) {
      fingers.add(FingerRow::gap, no_net);
      fingers.add(FingerRow::gap, column(1, 0));
    }
    for (int i = 1; i <= count; ++i) fingers.add(1, column(1, i));
    return fingers;
  }

  FingerRow interleaved_row(int count, int index) const {
    const NetId source = net(0, pin::source);
    const int first = index % 2;
    const int second = 1 - first;
    FingerRow fingers(source_inside_ ? drain(first) : source);
    for (int unit = 0; unit < count; ++unit) {
      if (source_inside_) {
        fingers.add(unit % 2 == 0 ? first : second, source);
        fingers.add(unit % 2 == 0 ? second : first, drain(unit % 2 == 0 ? second : first));
        continue;
      }
      // With its second half exchanged, a row gives each finger a partner as far from the other end.
      const bool is_exchanged = equal_stress_ && count % 8 == 0 && 2 * unit >= count;
      const bool is_first = (count % 4 == 0 ? unit % 4 == 0 || unit % 4 == 3 : unit % 2 == 0) != is_exchanged;
      fingers.add(is_first ? first : second, drain(is_first ? first : second));
      fingers.add(is_first ? first : second, source);
    }
    return fingers;
  }

  std::string pattern_;  ///< Empty for whichever pattern with equal centroids suits the shape.
  bool source_inside_;
  bool equal_stress_;
};

std::unique_ptr<Generator> make_diffpair(Request request) {
  require_alike(request, {pin::source});
  return make_generator<Diffpair>(std::move(request));
}

}  // namespace

GeneratorKind diffpair_kind() {
  GeneratorKind kind = pair_kind();
  kind.name = "diffpair";
  kind.make = make_diffpair;
  return kind;
}

GeneratorKind pair_kind() {
  std::vector<OptionSpec> options = array_options();
  options.push_back({"pattern", OptionType::word, {"interdigitated", "common_centroid", "mirrored"}});
  options.push_back({"minimize", OptionType::word, {"drain", "source"}});
  options.push_back({"equal_stress", OptionType::flag});
  return {"pair", DeviceKind::mos, 2, 2, options, make_generator<Diffpair>, true};
}

}  // namespace cairo
