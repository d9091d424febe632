#include "generators/capacitor_array/units.hpp"

#include <algorithm>

#include "generators/capacitor/plates.hpp"
#include "generators/capacitor_array/placement.hpp"
#include "generators/common/ratios.hpp"

namespace cairo {
namespace {

double side_of_square(const DeviceType& type, double farads) {
  const DeviceType::Capacitor& rules = type.capacitor;
  return (std::sqrt(4 * rules.ff_per_um * rules.ff_per_um +
                    rules.ff_per_um2 * std::max(0.0, farads * 1e15 - rules.ff_per_plate)) -
          2 * rules.ff_per_um) /
         rules.ff_per_um2;
}

/// Its length takes up the grid's rounding of its width.
Point stretched(const Technology& tech, const DeviceType& type, double side_um, double share, double farads) {
  const Length width =
      round_to(Length::from_um(side_um * (share - std::sqrt(share * (share - 1)))), 2 * tech.grid);
  return {width, plate_length_for(tech, type, width, farads)};
}

/// Nothing if a plate would be too small, or a value too far off.
std::optional<Units> units_of(const Request& request, double unit_farads) {
  const Technology& tech = *request.tech;
  const DeviceType& type = *request.elements[0].type;
  const double side_um = side_of_square(type, unit_farads);
  if (side_um > largest_length.um()) return std::nullopt;
  Units units{stretched(tech, type, side_um, 1, unit_farads)};
  const double drawn = plate_farads(type, units.plate);
  if (!is_legal_plate(tech, type, units.plate) || !is_faithful(drawn, unit_farads)) return std::nullopt;
  for (const Element& element : request.elements) {
    double ratio = element.copies * element.value / unit_farads;
    // A fraction too small to matter would still cost a cell.
    if (std::abs(ratio - std::round(ratio)) < 1e-4 * ratio) ratio = std::round(ratio);
    const double share = 1 + fraction_of(ratio);
    units.capacitors.push_back({units.ratios.size()});
    units.ratios.push_back(ratio);
    units.merged_plates.push_back(share > 1 ? stretched(tech, type, side_um, share, share * drawn) : Point{});
    if (ratio < 1 || (share > 1 && !is_legal_plate(tech, type, units.merged_plates.back())))
      return std::nullopt;
  }
  return units;
}

Units sized_units(const Request& request) {
  const auto plate_of = [&](const Element& element) {
    return Point{request.tech->snap(element.width), request.tech->snap(element.length)};
  };
  const auto farads_of = [&](const Element& element) {
    return plate_farads(*element.type, plate_of(element));
  };
  const Element& first = *std::ranges::min_element(request.elements, {}, farads_of);
  Units units{plate_of(first)};
  if (request.options.find<double>("unit"))
    fail(Code::bad_value, request.where, "'unit' is for capacitors given by value; {} keeps its W and L",
         first.name);
  for (const Element& element : request.elements) {
    const Point plate = plate_of(element);
    if (!is_faithful(plate.x.um(), element.width.um()))
      fail(Code::bad_size, element.where, "W of {} is off the grid by more than 0.5%", element.name);
    if (!is_legal_plate(*request.tech, *element.type, plate)) {
      fail_with_hint(Code::bad_size, element.where,
                     fmt::format("{} is larger than one plate may be", element.name),
                     "use several in parallel, with m=");
    }
    const double share = farads_of(element) / farads_of(first);
    const bool is_merged =
        element.copies == 1 && plate.x < units.plate.x && share < 2 && fraction_of(share) > 0;
    if (!is_merged && plate != units.plate) {
      fail_with_hint(Code::unmatched_devices, request.where,
                     fmt::format("{} and {} differ in W or L", first.name, element.name),
                     "give them one plate and set the ratios with m, or give their values");
    }
    const size_t index = units.ratios.size();
    const bool completes_the_last = is_merged && index > 0 &&
                                    request.elements[index - 1].nets == element.nets &&
                                    fraction_of(units.ratios.back()) == 0;
    (completes_the_last ? units.capacitors.back() : units.capacitors.emplace_back()).push_back(index);
    units.ratios.push_back(is_merged ? share : element.copies);
    units.merged_plates.push_back(is_merged ? plate : Point{});
  }
  return units;
}

[[noreturn]] void reject_unit(const Request& request, double unit, const Element& smallest) {
  const double most = smallest.copies * smallest.value;
  const DeviceType& type = *smallest.type;
  if (unit > most * (1 + 1e-4)) {
    fail_with_hint(
        Code::bad_value, request.where,
        fmt::format("{} is {:.4g} of a unit, but a ratio must be at least 1", smallest.name, most / unit),
        fmt::format("a unit of at most {:g}fF would fit", most * 1e15));
  }
  if (const double largest_ff =
          type.capacitor.ff_per_um2 * static_cast<double>(type.capacitor.max_area) / 1e6;
      largest_ff > 0 && 2 * unit * 1e15 > largest_ff) {
    fail_with_hint(
        Code::bad_size, request.where,
        fmt::format("a unit of {:g} fF gives plates larger than {} allows", unit * 1e15, request.tech->name),
        fmt::format("a unit of at most {:.0f}fF would fit", largest_ff / 2));
  }
  const double least = plate_farads(type, {type.min_width, type.min_length});
  double fitting = std::max(unit, least);
  while (fitting < most && !units_of(request, fitting))
    fitting = (std::floor(fitting * 1e16 * 1.01) + 1) / 1e16;
  const bool can_fit = units_of(request, std::min(fitting, most)).has_value();
  // A merged plate is at least 0.58 of a unit wide.
  const double always = plate_farads(type, {17 * type.min_width / 10 + 30, 17 * type.min_width / 10 + 30});
  fail_with_hint(Code::bad_size, request.where,
                 fmt::format("a unit of {:g} fF gives plates that {} cannot draw: the least is {:g} by {:g} "
                             "um, and the grid may change none by 0.5%",
                             unit * 1e15, request.tech->name, type.min_width.um(), type.min_length.um()),
                 can_fit ? fmt::format("a unit of {:g}fF would fit", std::min(fitting, most) * 1e15)
                         : fmt::format("raise {} to {:.3g} fF if all ratios are whole, and else to {:.3g} fF",
                                       smallest.name, 1.01 * least * 1e15, 1.01 * always * 1e15));
}

}  // namespace

Point stretched_plate(const Technology& tech, const DeviceType& type, double unit_farads, double share) {
  return stretched(tech, type, side_of_square(type, unit_farads), share, share * unit_farads);
}

Units choose_units(const Request& request) {
  const Element& first = request.elements[0];
  std::vector<double> values;
  for (const Element& element : request.elements) {
    if (element.type != first.type || (element.value > 0) != (first.value > 0))
      fail(Code::unmatched_devices, request.where, "{} and {} differ in model, or only one is given by value",
           first.name, element.name);
    values.push_back(element.copies * element.value);
  }
  if (first.value == 0) return sized_units(request);

  const auto smallest = static_cast<size_t>(std::ranges::min_element(values) - values.begin());
  double unit = request.options.find<double>("unit").value_or(values[smallest]);
  if (!request.options.find<double>("unit")) {
    // Whole ratios match best, while they take no more than four times the cells.
    const std::vector<int> whole = whole_ratios(values, 4);
    if (!whole.empty() && units_of(request, unit / whole[smallest])) unit /= whole[smallest];
    // Each unit is one plate, so a large value is made of several.
    const Area largest = first.type->capacitor.max_area;
    const double most_farads = 1e-21 * first.type->capacitor.ff_per_um2 * static_cast<double>(largest);
    if (largest > 0 && 2 * unit > most_farads && !units_of(request, unit)) {
      const double parts = std::ceil(unit / most_farads);
      unit /= units_of(request, unit / parts) ? parts : 2 * parts;
    }
  }
  const std::optional<Units> units = unit > 0 ? units_of(request, unit) : std::nullopt;
  if (!units) reject_unit(request, unit, request.elements[smallest]);
  return *units;
}

}  // namespace cairo
