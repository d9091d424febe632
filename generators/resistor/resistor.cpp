#include "generators/resistor/resistor.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "generators/common/ratios.hpp"
#include "generators/resistor/segment_length.hpp"
#include "generators/resistor/segments.hpp"

namespace cairo {
namespace {

constexpr int most_segments = 400;
/// A cut that nobody asked for keeps each value this well, so that any two resistors keep their ratio.
constexpr double most_error_of_a_free_cut = 0.001;
constexpr double most_value_error = 0.01;
constexpr double most_ratio_error = 0.002;

class Resistors : public Generator {
 public:
  explicit Resistors(Request request) : Generator(std::move(request)), type_(*request_.elements[0].type) {
    require_alike();
    find_ratios();
    const std::optional<int> wanted = request_.options.find<int>("segments");
    const int per_unit = std::max(1, most_segments / std::reduce(ratios_.begin(), ratios_.end()));
    for (const int cuts : wanted ? std::vector{std::max(1, *wanted / ratios_[0])} : count_ladder(per_unit)) {
      if (wanted && cuts * ratios_[0] != *wanted) break;
      std::vector<int> counts = ratios_;
      for (int& count : counts) count *= cuts;
      const std::optional<SegmentFit> fit = fit_segments(request_, width_, counts);
      if (!fit || (!cells_.empty() && std::abs(fit->worst_error) > most_error_of_a_free_cut)) continue;
      warn_if_changed(*fit);
      const Length length = fit->length;
      outline_.units.emplace_back(counts.size(), length);
      cells_.push_back(draw_segments(request_, plan(cuts, length)));
      cells_.back().choice =
          fmt::format("{} segment(s), {:g} um long", cells_.back().devices.size(), length.um());
      outline_.sizes.push_back({cells_.back().box.width(), cells_.back().box.height()});
      if (cells_.back().box.width() > 8 * cells_.back().box.height()) break;
    }
    if (cells_.empty()) {
      fail(Code::no_shape, request_.where,
           "{} cannot be made of equal segments of at least {:g} um that keep its size",
           request_.elements[0].name, type_.min_length.um());
    }
    for (const Cell& cell : cells_) expose(outline_.faces, cell, tech());
    // A resistor's rules reach poly and implants of any kind.
    for (const Side side : all_sides) {
      Face& face = outline_.faces[side];
      face.keep_clear(type_.resistor.tap_space -
                      min(face.depth(tech().poly), face.depth(type_.resistor.marker)));
    }
  }

  Cell draw(size_t shape) const override { return cells_[shape]; }

 private:
  const Element& first() const { return request_.elements[0]; }
  bool by_value() const { return first().value > 0; }

  void require_alike() const {
    for (const Element& other : request_.elements) {
      if (other.type != first().type || other.width != first().width ||
          (other.nets.has(pin::resistor_bulk) &&
           other.nets[pin::resistor_bulk] != first().nets[pin::resistor_bulk])) {
        fail(Code::unmatched_devices, request_.where, "{} and {} differ in model, width or bulk",
             first().name, other.name);
      }
      if (other.copies > most_segments)
        fail(Code::limit_exceeded, other.where, "{} has more than {} copies", other.name, most_segments);
    }
  }

  void find_ratios() {
    std::vector<double> sizes;
    for (const Element& element : request_.elements)
      sizes.push_back(by_value() ? element.value : element.length.um());
    ratios_ = whole_ratios(sizes, most_segments / 4);
    if (ratios_.empty() || std::reduce(ratios_.begin(), ratios_.end()) > 10 * most_segments) {
      fail(Code::unmatched_devices, request_.where, "no common segment divides {}",
           joined(names_of(request_.elements)));
    }
    width_ = tech().snap(first().width);
    if (!by_value()) {
      if (!is_faithful(width_.um(), first().width.um()))
        fail(Code::bad_size, first().where, "W of {} is off the grid by more than 0.5%", first().name);
      return;
    }
    width_ = tech().even(max(type_.min_width, request_.options.find<Length>("width").value_or(0)));
    // A small value needs a wide body, or the heads alone would exceed it; so does a large current.
    const double unit_ohms = first().value / ratios_[0];
    const double amps = std::ranges::max_element(request_.elements, {}, &Element::amps)->amps;
    constexpr Length widest = 500'000;
    while (width_ < widest && (segment_ohms(type_, width_, 2 * type_.min_length) > unit_ohms ||
                               current_limit(tech()[tech().poly], width_) < amps)) {
      width_ = 2 * width_;
    }
  }

  void warn_if_changed(const SegmentFit& fit) {
    const bool changes_value = std::abs(fit.worst_error) > most_value_error;
    if (!changes_value && fit.ratio_error <= most_ratio_error) return;
    warnings_.push_back(
        {Code::size_changed, request_.where,
         fmt::format(
             "in equal segments of {:g} um, their heads change the {} of {} by {:.2g}%, and no length that "
             "LVS accepts makes up for it",
             fit.length.um(), changes_value ? "value" : "ratio", joined(names_of(request_.elements)),
             100 * (changes_value ? fit.worst_error : fit.ratio_error)),
         "ask for fewer segments, or write each segment in the netlist so that it is simulated"});
  }

  bool is_chained() const { return request_.options.word("pattern") == "chained"; }

  bool starts_at_second_net(size_t index, NetId last_net) const {
    const ByTerminal<NetId>& nets = request_.elements[index].nets;
    if (nets[pin::first_end] == last_net || nets[pin::second_end] == last_net)
      return nets[pin::first_end] != last_net;
    if (index + 1 == request_.elements.size()) return false;
    const ByTerminal<NetId>& next = request_.elements[index + 1].nets;
    return nets[pin::first_end] == next[pin::first_end] || nets[pin::first_end] == next[pin::second_end];
  }

  /// Unless they are chained, each resistor's segments are spread evenly over the row, and ties are mirrored
  /// about the middle: ABBA.
  SegmentPlan plan(int cuts, Length length) const {
    SegmentPlan result{width_, length, is_chained()};
    std::vector<std::pair<std::pair<double, int>, SegmentPlan::Segment>> placed;
    int chain = 0;
    NetId last_net = no_net;
    bool rises = true;
    std::map<NetId, bool> stopped_below;
    for (size_t i = 0; i < ratios_.size(); ++i) {
      const Element& element = request_.elements[i];
      const int count = cuts * ratios_[i];
      for (int copy = 0; copy < element.copies; ++copy, ++chain) {
        // In a chain, each resistor starts at the end where the one before it stopped.
        const bool is_reversed = is_chained() && starts_at_second_net(i, last_net);
        NetId from = element.nets[is_reversed ? pin::second_end : pin::first_end];
        // Past a resistor that is no part of it, too, so that no wire has to run from end to end.
        if (const auto stopped = stopped_below.find(from); stopped != stopped_below.end())
          rises = stopped->second;
        rises = rises || !is_chained();
        for (int k = 0; k < count; ++k, rises = !rises) {
          NetId to = last_net = element.nets[is_reversed ? pin::first_end : pin::second_end];
          if (k + 1 < count) {
            to = NetId(request_.nets.size() + result.inner_nets.size());
            result.inner_nets.push_back(fmt::format("{}/n{}", element.name, result.inner_nets.size() + 1));
          }
          const double position = is_chained() ? static_cast<double>(placed.size()) : (k + 0.5) / count;
          placed.push_back({{position, position < 0.5 ? chain : -chain},
                            {rises ? from : to, rises ? to : from, static_cast<int>(i)}});
          from = to;
        }
        stopped_below[last_net] = rises;
      }
    }
    std::ranges::sort(placed, {}, [](const auto& entry) { return entry.first; });
    for (const auto& entry : placed) result.segments.push_back(entry.second);
    if (request_.options.flag("dummies")) {
      const NetId tie =
          resistor_bulk(request_) == no_net ? first().nets[pin::first_end] : resistor_bulk(request_);
      result.segments.insert(result.segments.begin(), {tie, tie});
      result.segments.push_back({tie, tie});
    }
    return result;
  }

  const DeviceType& type_;
  std::vector<int> ratios_;
  Length width_;
  std::vector<Cell> cells_;  ///< Shapes are few and small, so each is drawn to be measured.
};

}  // namespace

GeneratorKind resistor_kind() {
  return {"resistor",
          DeviceKind::resistor,
          1,
          1,
          {{"segments", OptionType::count}, {"dummies", OptionType::flag}, {"width", OptionType::length}},
          make_generator<Resistors>};
}

GeneratorKind resistor_array_kind() {
  GeneratorKind kind = resistor_kind();
  kind.name = "resistor_array";
  kind.fewest_elements = 2;
  kind.most_elements = any_number;
  kind.options.push_back({"pattern", OptionType::word, {"interleaved", "chained"}});
  return kind;
}

}  // namespace cairo
