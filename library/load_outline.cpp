#include "cairo_layout/data_files.hpp"
#include "core/text/strings.hpp"
#include "formats/def/read_def.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

Box box_of(double x_um, double y_um, double width_um, double height_um) {
  for (const double value : {x_um, y_um, width_um, height_um}) {
    if (!(value >= 0 && value <= largest_length.um()))
      fail(Code::bad_outline, {}, "the sizes and places of an outline must be from 0 to {:g} um",
           largest_length.um());
  }
  return Box{{0, Length::from_um(width_um)}, {0, Length::from_um(height_um)}}.shifted(
      {Length::from_um(x_um), Length::from_um(y_um)});
}

bool is_on_grid(const Box& box, const Technology& tech) {
  return std::ranges::all_of(all_sides,
                             [&](Side side) { return tech.snap(box.edge(side)) == box.edge(side); });
}

void check_pins(const FixedOutline& outline, const Technology& tech) {
  DiagnosticLog log;
  for (const FixedOutline::Pin& pin : outline.pins) {
    const Layer& layer = tech[pin.layer];
    const auto reject = [&](const std::string& problem) {
      log.add({Code::bad_outline, pin.where, fmt::format("pin '{}' {}", pin.port, problem)});
    };
    if (!outline.box.contains(pin.box)) reject("lies beyond the outline");
    if (!is_on_grid(pin.box, tech)) reject(fmt::format("is off the grid of {:g} um", tech.grid.um()));
    if (pin.box.thickness() < layer.width)
      reject(fmt::format("is narrower than the {:g} um that {} needs", layer.width.um(), layer.name));
    for (const FixedOutline::Pin* earlier = outline.pins.data(); earlier != &pin; ++earlier) {
      const Length space = layer.clearance(max(pin.box.thickness(), earlier->box.thickness()));
      if (earlier->layer == pin.layer && !equal_ignoring_case(earlier->port, pin.port) &&
          earlier->box.closer_than(space, pin.box))
        reject(fmt::format("is within {:g} um of pin '{}'", space.um(), earlier->port));
    }
  }
  log.throw_if_errors();
}

}  // namespace

void load_outline(const CellOutline& outline, Design::State& design) {
  constexpr size_t most_pins = 10'000;
  const Technology& tech = design.tech;
  FixedOutline fixed{box_of(0, 0, outline.width_um, outline.height_um)};
  if (outline.def) {
    if (fixed.box != Box{}) fail(Code::bad_outline, {}, "give an outline a size or a DEF file, but not both");
    fixed = read_def(design.outline_file = load_source(*outline.def), tech);
  }
  if (!fixed.box.has_area() || !is_on_grid(fixed.box, tech))
    fail(Code::bad_outline, {}, "an outline's width and height must be above zero and on the grid of {:g} um",
         tech.grid.um());
  for (const FixedPin& pin : outline.pins)
    fixed.pins.push_back({pin.port, metal_named(pin.layer, tech, {}),
                          box_of(pin.x_um, pin.y_um, pin.width_um, pin.height_um)});
  if (fixed.pins.size() > most_pins)
    fail(Code::limit_exceeded, {}, "the outline has more than {} pins", most_pins);
  check_pins(fixed, tech);
  design.site.outline = std::move(fixed);
}

}  // namespace cairo
