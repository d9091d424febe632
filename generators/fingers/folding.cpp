#include "generators/fingers/folding.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "core/technology/finger_drift.hpp"
#include "generators/common/ratios.hpp"

namespace cairo {
namespace {

constexpr int most_fingers = 200'000;

bool is_bound_by_netlist(const Request& request, const Element& element) {
  return element.states_fingers && request.refolding == Refolding::faithful && !request.keep_fingers &&
         !request.options.find<int>("fingers");
}

/// The fewest equal parts of one of the netlist's fingers that lie within reach of a tap on either side.
int parts_of_a_finger(const Technology& tech, const Element& element) {
  const Length widest = 2 * element.fingers * widest_finger(tech);
  return static_cast<int>(steps_in(round_up(element.width, widest), widest));
}

std::set<int> row_lengths(const FoldingLimits& limits) {
  const int most = limits.fingers.value_or(static_cast<int>(
      std::min<double>(most_fingers, limits.width_nm / static_cast<double>(limits.narrowest.nm()))));
  const std::vector<int> ladder = count_ladder(most);
  std::set<int> lengths(ladder.begin(), ladder.end());
  std::vector<int> wholes = limits.natural_counts;
  wholes.push_back(limits.fingers.value_or(2 * limits.multiple));
  for (const int whole : wholes) {
    for (int divisor = 1; divisor <= std::min(whole, most); ++divisor) {
      if (whole % divisor == 0) lengths.insert(divisor);
    }
  }
  return lengths;
}

std::vector<Folding> fewest_rows(const FoldingLimits& limits, Length grid,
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
          folding.fingers() == limits.fingers.value_or(folding.fingers()) && acceptable(folding)) {
        foldings.push_back(folding);
        break;
      }
      if (limits.fingers || limits.rows) break;
    }
  }
  return foldings;
}

Length widest_of(const std::vector<Folding>& foldings) {
  return foldings.empty() ? 0 : std::ranges::max(foldings, {}, &Folding::finger_width).finger_width;
}

}  // namespace

Length widest_finger(const Technology& tech) {
  constexpr Length room_for_straps = 3000;
  return max(tech.tap_distance() / 2, tech.tap_distance() - room_for_straps);
}

bool keeps_current(const Request& request, const Element& element, Length finger_width) {
  if (!is_bound_by_netlist(request, element)) return true;
  const Technology& tech = *request.tech;
  const double stated_um = element.width.um() / element.fingers;
  if (std::abs(stated_um / parts_of_a_finger(tech, element) - finger_width.um()) < tech.grid.um())
    return true;
  const std::optional<double> change =
      current_change_percent(tech, *element.type, element.length, stated_um, finger_width.um());
  return change && *change <= most_current_change_percent;
}

FoldingLimits folding_limits(const Request& request, const Element& element, int units) {
  const Options& options = request.options;
  FoldingLimits limits{.width_nm = static_cast<double>(element.total_width().nm()) / units,
                       .multiple = element.copies,
                       .fingers = options.find<int>("fingers"),
                       .rows = options.find<int>("rows"),
                       .narrowest = element.type->min_width,
                       .widest = widest_finger(*request.tech),
                       .prefers_exact_width = request.refolding != Refolding::sizing};
  if (limits.width_nm / static_cast<double>(limits.widest.nm()) * units > most_fingers) {
    fail(Code::limit_exceeded, element.where, "{} needs more than {} fingers", element.name, most_fingers);
  }
  const int64_t per_copy = int64_t{element.fingers} * parts_of_a_finger(*request.tech, element);
  const auto as_stated = static_cast<int>(std::min<int64_t>(per_copy * element.copies, most_fingers + 1));
  if (request.keep_fingers) limits.fingers = as_stated;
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
  if (is_bound_by_netlist(request, element)) {
    limits.widest = max(limits.widest, round_up(element.width / per_copy, request.tech->grid));
    limits.natural_counts.push_back(std::max(1, as_stated / units));
  }
  const double steps = limits.width_nm / static_cast<double>(request.tech->grid.nm());
  if (limits.prefers_exact_width && steps < std::numeric_limits<int>::max())
    limits.natural_counts.push_back(static_cast<int>(std::lround(steps)));
  return limits;
}

std::vector<Folding> list_foldings(const Request& request, const FoldingLimits& limits,
                                   const std::function<bool(const Folding&)>& acceptable) {
  const auto list = [&](bool is_exact) {
    return fewest_rows(limits, request.tech->grid, [&](const Folding& folding) {
      const auto drawn_nm = static_cast<double>((folding.fingers() * folding.finger_width).nm());
      const auto keeps_its_current = [&](const Element& e) {
        return keeps_current(request, e, folding.finger_width);
      };
      return (is_exact ? std::abs(drawn_nm - limits.width_nm) < 0.5
                       : is_faithful(drawn_nm, limits.width_nm)) &&
             std::ranges::all_of(request.elements, keeps_its_current) && acceptable(folding);
    });
  };
  std::vector<Folding> foldings = list(false);
  if (limits.prefers_exact_width) {
    // 231.1 um is 10 x 2311 steps of 10 nm: if ten fingers are too wide, the next exact count is absurd.
    constexpr int most_narrowing = 2;
    std::vector<Folding> exact = list(true);
    if (!exact.empty() && most_narrowing * widest_of(exact) >= widest_of(foldings))
      foldings = std::move(exact);
  }
  const Length least = min(limits.preferred_narrowest, widest_of(foldings));
  std::erase_if(foldings, [&](const Folding& folding) { return folding.finger_width < least; });
  return foldings;
}

}  // namespace cairo
