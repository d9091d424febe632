#include "formats/gds/path_outline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cairo::gds {
namespace {

Outline half_disc(Place centre, Place outwards) {
  constexpr int sides = 16;
  Outline outline;
  for (int i = 0; i <= sides; ++i)
    outline.push_back(centre + outwards * std::polar(1.0, std::numbers::pi * (1.0 * i / sides - 0.5)));
  return outline;
}

}  // namespace

std::vector<Outline> outlines_of(Path path) {
  Outline& line = path.line;
  line.erase(std::unique(line.begin(), line.end()), line.end());
  if (path.width == 0) return {};
  // A path of one point is still its ends.
  const bool is_a_dot = line.size() == 1;
  if (is_a_dot) line.push_back(line[0]);
  const double half = path.width / 2;
  const auto direction = [&](size_t i) {
    return is_a_dot ? Place(1) : (line[i + 1] - line[i]) / std::abs(line[i + 1] - line[i]);
  };
  const auto mitre = [&](size_t i) {
    return half * std::min(1.0, std::tan(std::abs(std::arg(direction(i) / direction(i - 1))) / 2));
  };
  std::vector<Outline> outlines;
  const size_t last = line.size() - 2;
  for (size_t i = 0; i <= last; ++i) {
    const Place from = line[i] - direction(i) * (i == 0 ? path.begin_extension : mitre(i));
    const Place to = line[i + 1] + direction(i) * (i == last ? path.end_extension : mitre(i + 1));
    const Place left = direction(i) * Place(0, half);
    if (((to - from) / direction(i)).real() > 0)
      outlines.push_back({from - left, to - left, to + left, from + left});
  }
  if (path.has_round_ends) {
    outlines.push_back(half_disc(line.front(), -half * direction(0)));
    outlines.push_back(half_disc(line.back(), half * direction(last)));
  }
  return outlines;
}

}  // namespace cairo::gds
