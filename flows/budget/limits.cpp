#include "flows/budget/limits.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/netlist/expression.hpp"
#include "core/text/strings.hpp"

namespace cairo {

void DriftLimits::add(const Word& text, const std::vector<std::string>& known_measures) {
  const size_t equals = std::min(text.text.find('='), text.text.size());
  const Word measure{lower_case(text.text.substr(0, equals)), text.where};
  std::string_view size = std::string_view(text.text).substr(std::min(equals + 1, text.text.size()));
  const char direction = size.starts_with('+') || size.starts_with('-') ? size[0] : ' ';
  const bool is_relative = size.ends_with('%');
  size = size.substr(direction == ' ' ? 0 : 1);
  const std::optional<double> amount =
      parse_spice_number(size.substr(0, size.size() - (is_relative ? 1 : 0)));
  if (!amount || *amount <= 0)
    fail_with_hint(Code::bad_bench, text.where, fmt::format("'{}' is not an allowed drift", text.text),
                   "write it like delay=+20p, gbw=-2% or, for both directions, offset=1m");
  if (std::ranges::count(known_measures, measure.text) == 0)
    fail_with_hint(Code::bad_bench, text.where, fmt::format("the bench does not measure '{}'", measure.text),
                   suggestion(measure.text, known_measures));

  const auto index =
      static_cast<size_t>(std::ranges::find(measures, measure.text, &Word::text) - measures.begin());
  if (index == measures.size()) measures.push_back(measure);
  for (const double sign : {1.0, -1.0}) {
    if (direction == (sign > 0 ? '-' : '+')) continue;
    std::erase_if(limits,
                  [&](const DriftLimit& limit) { return limit.index == index && limit.sign == sign; });
    limits.push_back({measure, index, sign, is_relative ? *amount / 100 : *amount, is_relative});
  }
}

void DriftLimits::make_absolute(const std::vector<double>& nominal) {
  for (DriftLimit& limit : limits) {
    if (std::exchange(limit.is_relative, false)) limit.amount *= std::abs(nominal[limit.index]);
    if (limit.amount == 0)
      fail_with_hint(Code::bad_bench, limit.measure.where,
                     fmt::format("'{}' is zero without parasitics", limit.measure.text),
                     "give its drift as an amount, and not in per cent");
  }
}

double DriftLimits::excess(const std::vector<double>& drift) const {
  double total = 0;
  for (const DriftLimit& limit : limits)
    total += std::max(0.0, limit.sign * drift[limit.index] / limit.amount - 1);
  return total;
}

}  // namespace cairo
