#include "generators/banded/junction.hpp"

#include "core/technology/technology_keys.hpp"

namespace cairo {
namespace {

/// The rectangle on the grid that has the area, and comes nearest to the perimeter.
void shape_junction(double area_um2, double perimeter_um, const Technology& tech, Element& element) {
  const double half = perimeter_um / 2;
  const double narrow_um =
      half * half > 4 * area_um2 ? (half - std::sqrt(half * half - 4 * area_um2)) / 2 : std::sqrt(area_um2);
  const Length ideal = max(element.type->min_width, tech.snap(Length::from_um(narrow_um)));
  double least_error = std::numeric_limits<double>::infinity();
  constexpr int steps_tried = 10;
  for (int step = -steps_tried; step <= steps_tried; ++step) {
    const Length width = max(element.type->min_width, ideal + step * tech.grid);
    const Length length = tech.snap(Length::from_um(area_um2 / width.um()));
    const double error = std::abs(width.um() * length.um() / area_um2 - 1) + 1e-4 * std::abs(step) +
                         (length < element.type->min_length ? 1 : 0);
    if (error >= least_error) continue;
    least_error = error;
    element.width = width;
    element.length = length;
  }
}

}  // namespace

void read_junction_facts(TomlTable& table, const Technology& tech, DeviceType& type) {
  read_bands(table, tech, type);
  if (!table.has("area_unit")) return;
  type.banded.area_unit_um2 = std::pow(technology_keys::positive(table, "area_unit") * 1e6, 2);
  type.banded.area_parameter = lower_case(table.text_or("area_parameter", "area"));
  type.banded.perimeter_parameter = lower_case(table.text_or("perimeter_parameter", "pj"));
}

void read_junction_sizes(CardReader& card, Element& element) {
  if (element.type->banded.area_unit_um2 == 0) return card.read_width_and_length();
  const auto first_of = [&](std::initializer_list<const char*> names) {
    std::optional<double> value;
    for (const char* name : names) value = value ? value : card.number(name);
    return value;
  };
  const std::optional<double> area = first_of({"area", "a"});
  const std::optional<double> perimeter = first_of({"perim", "pj", "p"});
  if (!area) fail(Code::bad_size, element.where, "{} has no area", element.name);
  // Netlists give square metres, square micrometres or square picometres, and only one makes a real junction.
  const double unit_um = *area > 1e6 ? 1e-6 : *area < 1e-6 ? 1e6 : 1;
  const double area_um2 = *area * unit_um * unit_um;
  const double least_um2 = element.type->min_width.um() * element.type->min_length.um();
  if (area_um2 < least_um2 * (1 - 1e-6) || area_um2 > 1e6) {
    fail(Code::bad_size, element.where, "the area of {} comes to {:g} um2; it must be from {:g} to a million",
         element.name, area_um2, least_um2);
  }
  const double perimeter_um = std::clamp(perimeter.value_or(0) * unit_um, 0.0, 1e6);
  element.reading = {element.reading.card, unit_um * 1e-6, "the only one possible"};
  shape_junction(area_um2, perimeter_um, card.tech(), element);
  const double drawn_um = 2 * (element.width + element.length).um();
  constexpr double perimeter_that_matters = 0.1;
  if (perimeter_um > 0 && std::abs(drawn_um / perimeter_um - 1) > perimeter_that_matters) {
    card.warn({Code::size_changed, element.where,
               fmt::format("{} keeps its area, but is drawn with a perimeter of {:g} um in place of {:g} um",
                           element.name, drawn_um, perimeter_um),
               "give the area and the perimeter of one rectangle"});
  }
}

std::string write_junction_cdl_sizes(const DrawnDevice& device) {
  if (device.type->banded.has_fixed_size) return "";
  return fmt::format(" a={:.9g}p p={:.9g}u", device.width.um() * device.length.um(),
                     2 * (device.width + device.length).um());
}

std::string write_junction_sizes(const DrawnDevice& device, const Technology& tech, bool with_junctions) {
  const DeviceType::Banded& facts = device.type->banded;
  if (facts.area_unit_um2 == 0) return write_plain_sizes(device, tech, with_junctions);
  return fmt::format(" {}={:.9g} {}={:.9g}{}", facts.area_parameter,
                     device.width.um() * device.length.um() / facts.area_unit_um2,
                     device.letter == 'd' ? "pj" : facts.perimeter_parameter,
                     2 * (device.width + device.length).um() / std::sqrt(facts.area_unit_um2),
                     multiplier_text(device.copies));
}

}  // namespace cairo
