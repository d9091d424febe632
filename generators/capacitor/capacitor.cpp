#include "generators/capacitor/capacitor.hpp"

#include "generators/capacitor/plates.hpp"
#include "generators/common/ratios.hpp"

namespace cairo {
namespace {

class Capacitor : public Generator {
 public:
  explicit Capacitor(Request request)
      : Generator(std::move(request)), element_(request_.elements[0]), rules_(element_.type->capacitor) {
    if (request_.elements.size() > 1) require_a_stack();
    if (element_.value > 0) {
      offer_value();
    } else {
      const Point plate{tech().snap(element_.width), tech().snap(element_.length)};
      if (!is_faithful(plate.x.um(), element_.width.um()))
        fail(Code::bad_size, element_.where, "W of {} is off the grid by more than 0.5%", element_.name);
      if (!fits_one_bottom_plate(plate, 1)) {
        fail_with_hint(Code::bad_size, element_.where,
                       fmt::format("{} is larger than the {:g} um2 that one plate may have", element_.name,
                                   static_cast<double>(rules_.max_area) / 1e6),
                       "use several in parallel, with m=");
      }
      offer(plate, element_.copies);
      if (plate.x != plate.y) offer({plate.y, plate.x}, element_.copies);
    }
    if (grids_.empty()) {
      const Point least{element_.type->min_width, element_.type->min_length};
      if (element_.value == 0)
        fail(Code::no_shape, request_.where, "{} copies of {} do not fill the rows asked for",
             element_.copies, element_.name);
      if (const std::optional<int> rows = request_.options.find<int>("rows");
          rows && element_.value >= farads(least))
        fail_with_hint(Code::no_shape, request_.where,
                       fmt::format("the plates of {} do not fill {} rows", element_.name, *rows),
                       "a value is drawn as the fewest plates; give the capacitor an m that the rows divide");
      fail(Code::bad_size, element_.where, "{} is {:g} fF, but the least that can be drawn is {:.4g} fF",
           element_.name, element_.value * 1e15, farads(least) * 1e15);
    }
  }

  Cell draw(size_t shape) const override {
    const PlateGrid& grid = grids_[shape];
    Cell cell = draw_plates(request_, grid);
    cell.choice = fmt::format("{} by {} plate(s) of {:g} by {:g} um", grid.columns, grid.rows,
                              grid.plate.x.um(), grid.plate.y.um());
    const bool turned = element_.value == 0 && grid.plate.x != tech().snap(element_.width);
    for (const Element& element : request_.elements) {
      cell.devices.push_back({.name = element.name,
                              .element = element.name,
                              .type = element.type,
                              .nets = element.nets,
                              .width = turned ? grid.plate.y : grid.plate.x,
                              .length = turned ? grid.plate.x : grid.plate.y,
                              .copies = grid.columns * grid.rows,
                              .value = plate_farads(*element.type, grid.plate)});
    }
    return cell;
  }

 private:
  void require_a_stack() const {
    const Element& upper = request_.elements[1];
    if (can_stack(tech(), element_, upper)) return;
    fail_with_hint(Code::unmatched_devices, request_.where,
                   fmt::format("{} cannot lie on {}", upper.name, element_.name),
                   "name the lower one first; they need the same W, L and m, and each one's top plate on the "
                   "other's bottom net");
  }

  double farads(const Point& plate) const { return plate_farads(*element_.type, plate); }

  bool fits_one_bottom_plate(const Point& plate, int rows) const {
    return rules_.max_area == 0 || plate.x.nm() * plate.y.nm() <= rules_.max_area / rows;
  }

  /// A capacitor given by value may have any plate, from four times as wide as high to the reverse.
  void offer_value() {
    constexpr double largest_plate_um2 = 2500;
    constexpr double most_plates = 100'000;
    const double limit_um2 = rules_.max_area > 0
                                 ? std::min(largest_plate_um2, static_cast<double>(rules_.max_area) / 1e6)
                                 : largest_plate_um2;
    const double area_um2 = element_.value * 1e15 / rules_.ff_per_um2;
    if (area_um2 / limit_um2 * element_.copies > most_plates)
      fail(Code::limit_exceeded, element_.where, "{} needs more than {} plates", element_.name, most_plates);
    const int plates = static_cast<int>(std::ceil(area_um2 / limit_um2));
    const double each_ff = element_.value * 1e15 / plates;
    for (int step = -8; step <= 8; ++step) {
      const double width_um = std::sqrt(area_um2 / plates * std::pow(2.0, step / 4.0));
      const Length width = tech().even(max(element_.type->min_width, Length::from_um(width_um)));
      const Point plate{width, plate_length_for(tech(), *element_.type, width, each_ff * 1e-15)};
      if (is_legal_plate(tech(), *element_.type, plate) && is_faithful(farads(plate) * 1e15, each_ff))
        offer(plate, plates * element_.copies);
    }
  }

  void offer(const Point& plate, int count) {
    for (int rows = 1; rows <= count; ++rows) {
      if (count % rows != 0 || rows != request_.options.find<int>("rows").value_or(rows) ||
          !fits_one_bottom_plate(plate, rows))
        continue;
      grids_.push_back({plate, count / rows, rows});
      const Cell cell = draw_plates(request_, grids_.back());
      outline_.sizes.push_back({cell.box.width(), cell.box.height()});
      outline_.units.emplace_back(request_.elements.size(), plate.x);
      expose(outline_.faces, cell, tech());
    }
  }

  const Element& element_;
  const DeviceType::Capacitor& rules_;
  std::vector<PlateGrid> grids_;
};

}  // namespace

bool can_stack(const Technology& tech, const Element& lower, const Element& upper) {
  return lower.kind == DeviceKind::capacitor && upper.kind == DeviceKind::capacitor && lower.value == 0 &&
         tech.cut(lower.type->capacitor.contact).upper == upper.type->capacitor.bottom &&
         !lower.type->capacitor.bottom_from_above &&
         std::tie(lower.width, lower.length, lower.copies) ==
             std::tie(upper.width, upper.length, upper.copies) &&
         lower.nets[pin::top_plate] == upper.nets[pin::bottom_plate] &&
         lower.nets[pin::bottom_plate] == upper.nets[pin::top_plate];
}

GeneratorKind capacitor_kind() {
  return {"capacitor", DeviceKind::capacitor, 1, 2, {{"rows", OptionType::count}}, make_generator<Capacitor>};
}

}  // namespace cairo
