#include "generators/stack/stack.hpp"

#include <algorithm>
#include <set>

#include <numeric>
#include "core/text/strings.hpp"
#include "generators/common/covers.hpp"
#include "generators/common/ratios.hpp"
#include "generators/fingers/folding.hpp"
#include "generators/stack/row.hpp"

namespace cairo {
namespace {

constexpr int most_stacked_fingers = 5000;
constexpr int most_rows = 12;
constexpr unsigned orders_tried = 6;

class Stack : public Generator {
 public:
  explicit Stack(Request request)
      : Generator(std::move(request)),
        style_(request_, false),
        is_centred_(request_.options.word("pattern") == "common_centroid") {
    describe_bulk(outline_, request_, style_);
    for (const Element& element : request_.elements) {
      FoldingLimits& limits = limits_.emplace_back(folding_limits(request_, element));
      if (is_centred_) limits.multiple = std::lcm(limits.multiple, 2);
      limits.widest = min(limits.widest, widest_finger(tech()));  // No row here has a tap on both sides.
    }
    std::vector<Fingering> last;
    for (const Length height : finger_heights()) {
      std::vector<Fingering> fingerings = cut_to(height);
      if (fingerings.empty() || fingerings == last) continue;
      last = fingerings;
      fingerings = with_critical_nets_inside(std::move(fingerings));
      offer(best_order(fingerings));
      std::vector<Length> widths;
      widths.reserve(fingerings.size());
      for (const auto& [fingers, width] : fingerings) widths.push_back(width);
      outline_.units.resize(outline_.sizes.size(), widths);
    }
    if (cells_.empty()) {
      fail(Code::no_shape, request_.where,
           "{} cannot be cut into at most {} fingers that keep W within 0.5%, carry their currents and fill "
           "the rows asked for",
           joined(names_of(request_.elements)), most_stacked_fingers);
    }
  }

  Cell draw(size_t shape) const override { return cells_[shape]; }

 private:
  /// The widest finger of each alternative, from the widest down. They lie at least a fifth apart.
  std::vector<Length> finger_heights() const {
    std::set<Length, std::greater<>> all;
    for (const FoldingLimits& limits : limits_) {
      const Length copy = std::llround(limits.width_nm / limits.multiple);
      all.insert(min(copy, limits.widest));
      for (const int count : count_ladder(
               static_cast<int>(steps_in(copy, max(limits.narrowest, limits.preferred_narrowest))))) {
        if (copy / count <= limits.widest) all.insert(round_up(copy / count, tech().grid));
      }
    }
    std::vector<Length> heights;
    for (const Length height : all) {
      if (heights.empty() || 6 * height <= 5 * heights.back()) heights.push_back(height);
    }
    return heights;
  }

  std::optional<Fingering> fingering(size_t element, int fingers) const {
    const FoldingLimits& limits = limits_[element];
    const Length width = tech().snap(std::llround(limits.width_nm / fingers));
    const bool is_legal = fingers % limits.multiple == 0 && width >= limits.narrowest &&
                          width <= limits.widest &&
                          is_faithful(static_cast<double>((fingers * width).nm()), limits.width_nm) &&
                          keeps_current(request_, request_.elements[element], width) &&
                          style_.carries_current(request_.elements[element], fingers, width);
    return is_legal ? std::optional(Fingering{fingers, width}) : std::nullopt;
  }

  bool is_exact(size_t element, const Fingering& cut) const {
    const auto& [fingers, width] = cut;
    return !limits_[element].prefers_exact_width ||
           fingers * width == request_.elements[element].total_width();
  }

  /// From `wanted` fingers upwards, and failing that downwards. A cutting that keeps W exactly comes first.
  std::optional<Fingering> cutting_near(size_t element, int wanted, int most) const {
    const int least = limits_[element].fingers.value_or(1);
    std::optional<Fingering> rounded;
    for (int step = 0; step <= most - least; ++step) {
      const int fingers =
          std::max(least, wanted) + step <= most ? std::max(least, wanted) + step : most - step;
      const std::optional<Fingering> found = fingering(element, fingers);
      if (found && is_exact(element, *found)) return found;
      if (!rounded) rounded = found;
    }
    return rounded;
  }

  /// Where it can, the fewest fingers that are no wider than `height`. Empty if some transistor has no such
  /// cutting.
  std::vector<Fingering> cut_to(Length height) const {
    std::vector<Fingering> fingerings;
    int total = 0;
    for (size_t i = 0; i < limits_.size(); ++i) {
      const FoldingLimits& limits = limits_[i];
      const int fewest =
          static_cast<int>(std::ceil(limits.width_nm / static_cast<double>((height + tech().grid).nm())));
      const int most =
          std::min(most_stacked_fingers - total,
                   limits.fingers.value_or(
                       static_cast<int>(limits.width_nm / static_cast<double>(limits.narrowest.nm())) + 1));
      const std::optional<Fingering> found = cutting_near(i, limits.fingers.value_or(fewest), most);
      if (!found) return {};
      fingerings.push_back(*found);
      total += found->fingers;
    }
    return fingerings;
  }

  /// One more finger may bring a critical net in from the end of a row.
  std::vector<Fingering> with_critical_nets_inside(std::vector<Fingering> fingerings) const {
    const auto cost = [&](const std::vector<Fingering>& c) {
      return diffusion_cost(request_, chain_fingers(request_, c, 0));
    };
    for (size_t i = 0; i < fingerings.size(); ++i) {
      const ByTerminal<NetId>& nets = request_.elements[i].nets;
      const bool is_critical =
          request_.net(nets[pin::drain]).is_critical || request_.net(nets[pin::source]).is_critical;
      const std::optional<Fingering> finer = fingering(i, fingerings[i].fingers + 1);
      if (!is_critical || !finer || (is_exact(i, fingerings[i]) && !is_exact(i, *finer)) ||
          limits_[i].fingers || fingerings[i].fingers % 2 == 0)
        continue;
      std::vector<Fingering> changed = fingerings;
      changed[i] = *finer;
      if (cost(changed) < cost(fingerings)) fingerings = std::move(changed);
    }
    return fingerings;
  }

  /// The order that needs the fewest tracks, and then the least length of row and strap.
  std::vector<Finger> best_order(const std::vector<Fingering>& fingerings) const {
    std::vector<Finger> best;
    std::pair<size_t, Length> least{~size_t{0}, 0};
    for (unsigned variant = 0; variant < orders_tried; ++variant) {
      std::vector<Finger> fingers =
          (is_centred_ ? chain_fingers_both_ways : chain_fingers)(request_, fingerings, variant);
      const StackRow row = wrapped(fingers, 1)[0];
      std::pair score{track_count(row.column_straps) + track_count(row.gate_straps), 8 * row.x.size()};
      for (const auto* straps : {&row.column_straps, &row.gate_straps}) {
        for (const StackRow::Strap& strap : *straps) score.second += strap.x.size();
      }
      if (score >= least) continue;
      least = score;
      best = std::move(fingers);
    }
    return best;
  }

  /// Cuts the line into rows of about one length. Fewer come back if one finger is longer than that.
  std::vector<StackRow> wrapped(const std::vector<Finger>& fingers, int rows) const {
    const auto pitch = [&](const Finger& finger) {
      return request_.elements[finger.element].length + 2 * style_.contact;
    };
    Length left;
    for (const Finger& finger : fingers) left += pitch(finger);
    std::vector<StackRow> result;
    for (size_t first = 0, end = 0; first < fingers.size(); first = end, --rows) {
      Length length = pitch(fingers[end++]);
      while (end < fingers.size() && length + pitch(fingers[end]) / 2 <= left / rows)
        length += pitch(fingers[end++]);
      left -= length;
      ByNet<bool> is_private;
      for (const NetFacts& net : request_.nets) is_private.push_back(net.is_private);
      for (size_t i = 0; i < fingers.size(); i = i + 1 == first ? end : i + 1) {
        if (i >= first && i < end) continue;
        for (const NetId net : request_.elements[fingers[i].element].nets) is_private[net] = false;
      }
      result.push_back(
          arrange_row(request_, style_, std::span(fingers).subspan(first, end - first), is_private));
    }
    return result;
  }

  void offer(const std::vector<Finger>& fingers) {
    const std::optional<int> wanted = request_.options.find<int>("rows");
    for (const int count : wanted ? std::vector{*wanted}
                                  : count_ladder(std::min(most_rows, static_cast<int>(fingers.size())))) {
      const std::vector<StackRow> rows = wrapped(fingers, count);
      if (static_cast<int>(rows.size()) != count) continue;
      Cell& cell = cells_.emplace_back(draw_stack(request_, style_, rows));
      cell.choice = fmt::format("{} finger(s) in {} row(s)", fingers.size(), count);
      outline_.sizes.push_back({cell.box.width(), cell.box.height()});
      expose(outline_.faces, cell, tech());
      if (cell.box.height() > cell.box.width()) break;
    }
  }

  ArrayStyle style_;
  bool is_centred_;
  std::vector<FoldingLimits> limits_;  ///< By element.
  std::vector<Cell> cells_;
};

std::unique_ptr<Generator> make_stack(Request request) {
  require_same_model_and_nets(request, {});
  return make_generator<Stack>(std::move(request));
}

}  // namespace

GeneratorKind stack_kind() {
  return {"stack",
          DeviceKind::mos,
          1,
          any_number,
          {{"pattern", OptionType::word, {"chained", "common_centroid"}},
           {"rows", OptionType::count},
           {"min_finger", OptionType::length},
           {"max_finger", OptionType::length},
           {"separate_well", OptionType::flag},
           {"strap_width", OptionType::length},
           {"double_cuts", OptionType::flag}},
          make_stack};
}

}  // namespace cairo
