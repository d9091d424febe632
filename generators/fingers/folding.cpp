#include "generators/fingers/folding.hpp"

#include <algorithm>
#include <set>

#include "generators/common/ratios.hpp"

namespace cairo {
namespace {

constexpr int most_fingers = 200'000;

/// A finger's far end must be within reach of the tap beside its row.
Length widest_finger(const Technology& tech) {
  constexpr Length room_for_straps = 3000;
  Length reach = largest_length;
  for (const Rule& rule : tech.rules) {
    if (rule.kind == Rule::Kind::reach) reach = min(reach, rule.distance);
  }
  return max(reach / 2, reach - room_for_straps);
}

std::set<int> row_lengths(const FoldingLimits& limits) {
  const int most = limits.fingers.value_or(static_cast<int>(
      std::min<double>(most_fingers, limits.width_nm / static_cast<double>(limits.narrowest.nm()))));
  const std::vector<int> ladder = count_ladder(most);
  std::set<int> lengths(ladder.begin(), ladder.end());
  const int whole = limits.fingers.value_or(2 * limits.multiple);
  for (int divisor = 1; divisor <= std::min(whole, most); ++divisor) {
    if (whole % divisor == 0) lengths.insert(divisor);
  }
  return lengths;
}

}  // namespace

FoldingLimits folding_limits(const Request& request, const Element& element, int units) {
  const Options& options = request.options;
  FoldingLimits limits{.width_nm = static_cast<double>(element.total_width().nm()) / units,
                       .multiple = element.copies,
                       .fingers = options.find<int>("fingers"),
                       .rows = options.find<int>("rows"),
                       .narrowest = element.type->min_width,
                       .widest = widest_finger(*request.tech)};
  if (limits.width_nm / static_cast<double>(limits.widest.nm()) * units > most_fingers) {
    fail(Code::limit_exceeded, element.where, "{} needs more than {} fingers", element.name, most_fingers);
  }
  if (request.keep_fingers)
    limits.fingers =
        static_cast<int>(std::min<int64_t>(int64_t{element.fingers} * element.copies, most_fingers + 1));
  if (limits.fingers) {
    if (*limits.fingers % units != 0) {
      fail(Code::no_shape, request.where, "{} cannot have {} finger(s): the ratios need a multiple of {}",
           element.name, *limits.fingers, units);
    }
    *limits.fingers /= units;
    limits.widest = 2 * limits.widest;  // Such rows get a tap on both sides.
    return limits;
  }
  limits.widest = min(limits.widest, options.find<Length>("max_finger").value_or(limits.widest));
  limits.preferred_narrowest = options.find<Length>("min_finger").value_or(0);
  return limits;
}

std::vector<Folding> list_foldings(const FoldingLimits& limits, Length grid,
                                   const std::function<bool(const Folding&)>& acceptable) {
  std::vector<Folding> foldings;
  for (const int per_row : row_lengths(limits)) {
    const double row_width = limits.width_nm / per_row;
    int rows = std::max(1, static_cast<int>(row_width / static_cast<double>(limits.widest.nm())));
    if (limits.fingers) rows = *limits.fingers / per_row;
    if (limits.rows) rows = *limits.rows;
    for (; int64_t{rows} * per_row <= most_fingers && rows > 0; ++rows) {
      const Folding folding{per_row, rows,
                            std::llround(row_width / rows / static_cast<double>(grid.nm())) * grid};
      if (folding.finger_width < limits.narrowest) break;
      if (folding.finger_width <= limits.widest && folding.fingers() % limits.multiple == 0 &&
          folding.fingers() == limits.fingers.value_or(folding.fingers()) &&
          is_faithful(static_cast<double>((folding.fingers() * folding.finger_width).nm()),
                      limits.width_nm) &&
          acceptable(folding)) {
        foldings.push_back(folding);
        break;
      }
      if (limits.fingers || limits.rows) break;
    }
  }
  if (foldings.empty()) return foldings;
  const Length least = min(limits.preferred_narrowest,
                           std::ranges::max_element(foldings, {}, &Folding::finger_width)->finger_width);
  std::erase_if(foldings, [&](const Folding& folding) { return folding.finger_width < least; });
  return foldings;
}

}  // namespace cairo
