#include "generators/resistor/segment_length.hpp"

#include <algorithm>

#include "generators/common/ratios.hpp"
#include "generators/resistor/resistor.hpp"

namespace cairo {

std::optional<SegmentFit> fit_segments(const Request& request, Length width, const std::vector<int>& counts) {
  const Technology& tech = *request.tech;
  const DeviceType& type = *request.elements[0].type;
  const double heads = segment_ohms(type, width, 0);
  const double ohms_per_um = segment_ohms(type, width, 1000) - heads;
  const auto target = [&](const Element& e) {
    return e.value > 0 ? e.value : segment_ohms(type, width, e.length);
  };

  Interval ideal = Box::none().x;
  Interval allowed{type.min_length, largest_length};
  for (size_t i = 0; i < counts.size(); ++i) {
    const Element& element = request.elements[i];
    const double ideal_um = (target(element) / counts[i] - heads) / ohms_per_um;
    if (ideal_um > largest_length.um()) return std::nullopt;
    ideal = ideal.hull(Interval::around(Length::from_um(ideal_um), 0));
    if (element.value > 0) continue;
    const double share_um = element.length.um() / counts[i];
    allowed =
        allowed.common({round_up(Length::from_um(share_um * (1 - most_length_change)) + 1, tech.grid),
                        round_down(Length::from_um(share_um * (1 + most_length_change)) - 1, tech.grid)});
  }
  if (allowed.size() < 0) return std::nullopt;

  SegmentFit fit{allowed.nearest(tech.snap(ideal.centre()))};
  std::vector<double> errors;
  for (size_t i = 0; i < counts.size(); ++i) {
    const Element& element = request.elements[i];
    const double ohms = counts[i] * segment_ohms(type, width, fit.length);
    if (element.value > 0 && !is_faithful(ohms, element.value)) return std::nullopt;
    errors.push_back(ohms / target(element) - 1);
  }
  const auto [least, most] = std::ranges::minmax(errors);
  fit.worst_error = most > -least ? most : least;
  fit.ratio_error = most - least;
  return fit;
}

}  // namespace cairo
