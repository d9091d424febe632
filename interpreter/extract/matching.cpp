#include "interpreter/extract/matching.hpp"

namespace cairo {

Point centroid_of(const Drawn& drawn) {
  Point sum;
  for (const Box& gate : drawn.device.gates) sum = {sum.x + gate.x.centre(), sum.y + gate.y.centre()};
  const auto count = std::max<int64_t>(1, std::ssize(drawn.device.gates));
  return drawn.occurrence->transform(Point{sum.x / count, sum.y / count});
}

double area_factor(const DrawnDevice& device) {
  return 1 / std::sqrt(2 * device.width.um() * device.length.um());
}

std::vector<Matching> expected_matching(const Extracted& extracted) {
  const std::vector<Drawn> elements = drawn_elements(extracted.flat);
  std::map<std::string_view, const Drawn*> by_name;
  for (const Drawn& drawn : elements) by_name[drawn.name] = &drawn;
  std::vector<Matching> pairs;
  for (const auto& [first, second] : extracted.matched) {
    const Drawn& a = *by_name.at(first);
    const Drawn& b = *by_name.at(second);
    const DeviceType::Mismatch& law = a.device.type->mismatch;
    if (law.vth_mv_um == 0) continue;
    const double distance =
        std::hypot((centroid_of(a).x - centroid_of(b).x).um(), (centroid_of(a).y - centroid_of(b).y).um());
    const double by_area = std::hypot(area_factor(a.device), area_factor(b.device));
    pairs.push_back({first, second, distance,
                     std::hypot(law.vth_mv_um * by_area, law.vth_uv_per_um * 1e-3 * distance),
                     std::hypot(law.beta_percent_um * by_area, law.beta_ppm_per_um * 1e-4 * distance)});
  }
  return pairs;
}

}  // namespace cairo
