#include <fmt/core.h>

#include <algorithm>

#include "core/layout/face.hpp"
#include "core/layout/pins.hpp"
#include "core/text/strings.hpp"
#include "formats/pictures/palette.hpp"
#include "formats/pictures/pictures.hpp"
#include "masks/masks.hpp"

namespace cairo {
namespace {

std::string outline_path(const std::vector<Box>& boxes, bool merge) {
  std::string path;
  if (!merge) {
    for (const Box& box : boxes)
      path += fmt::format("M{} {}h{}v{}h-{}z", box.x.low.nm(), box.y.low.nm(), box.width().nm(),
                          box.height().nm(), box.width().nm());
    return path;
  }
  for (const Polygon& outline : merged_outlines(boxes)) {
    for (const Point& corner : outline)
      path += fmt::format("{}{} {}", &corner == outline.data() ? "M" : " ", corner.x.nm(), corner.y.nm());
    path += 'z';
  }
  return path;
}

std::string matrix_of(const Transform& transform) {
  const Point x = transform.orientation(Point{1, 0});
  const Point y = transform.orientation(Point{0, 1});
  return fmt::format("matrix({} {} {} {} {} {})", x.x.nm(), x.y.nm(), y.x.nm(), y.y.nm(),
                     transform.offset.x.nm(), transform.offset.y.nm());
}

/// One group for each layer of each cell, so that a repeated cell is written once.
std::string definitions(const Layout& layout, const Technology& tech, const std::vector<Paint>& paints,
                        ByCell<LayerSet>& present) {
  std::string text;
  for (const CellId index : layout.cells.ids()) {
    const Cell& cell = layout.cells[index];
    ByLayer<std::vector<Box>> boxes(tech.layers.size());
    for (const Mask& mask : masks_of(cell, tech)) boxes[mask.shape.layer].push_back(mask.shape.box);
    present.push_back(0);
    for (const Paint& paint : paints) {
      const std::vector<Box>& own = boxes[paint.layer];
      std::string group =
          own.empty() ? "" : fmt::format("<path d=\"{}\"/>", outline_path(own, !tech[paint.layer].is_cut));
      for (const Instance& instance : cell.instances) {
        if ((present[instance.cell] & layer_bit(paint.layer)) == 0) continue;
        group += fmt::format(R"(<use href="#c{}l{}" transform="{}"/>)", instance.cell, paint.layer,
                             matrix_of(instance.transform));
      }
      if (group.empty()) continue;
      present.back() |= layer_bit(paint.layer);
      text += fmt::format("<g id=\"c{}l{}\">{}</g>\n", index, paint.layer, group);
    }
  }
  return text;
}

std::string pin_labels(const Cell& top, Length font) {
  std::string text;
  std::vector<Point> taken;
  // Labels step towards the middle, so the outermost go first and all keep their order.
  std::vector<Connector> connectors = top.connectors;
  std::ranges::stable_sort(connectors, std::greater(), [&](const Connector& connector) {
    const Point at = pin_box(top, connector.patches[0]).centre();
    return abs(at.x - top.box.x.centre()) + abs(at.y - top.box.y.centre());
  });
  for (const Connector& connector : connectors) {
    const Patch& patch = connector.patches[0];
    const Box pin = pin_box(top, patch);
    const bool is_stripe = top.has_fixed_outline && 2 * pin.height() > top.box.height();
    const Side side = is_stripe ? Side::south : *std::ranges::min_element(all_sides, {}, [&](Side s) {
      return abs(pin.centre()[axis_of(s)] - top.box.edge(s));
    });
    Point at = pin.centre();
    at[axis_of(side)] = top.box.edge(side) + (is_high(side) ? font / 3 : -font / 3);
    const bool is_rail = pin.long_axis() != axis_of(side) &&
                         pin[pin.long_axis()].size() > 2 * pin.thickness() &&
                         2 * pin[pin.long_axis()].size() > top.box[pin.long_axis()].size();
    if (is_rail && pin.long_axis() == Axis::x) at = {top.box.x.low - font / 3, pin.y.centre()};
    const bool upright = axis_of(side) == Axis::y && !is_rail;
    // Pins may be closer than a line of text, so a label steps aside, towards the middle.
    const Axis sideways = upright ? Axis::x : Axis::y;
    const Length step = at[sideways] < top.box[sideways].centre() ? font / 4 + 1 : -font / 4 - 1;
    while (
        std::ranges::any_of(taken, [&](const Point& p) { return abs(p.x - at.x) + abs(p.y - at.y) < font; }))
      at[sideways] += step;
    taken.push_back(at);
    text += fmt::format(
        "<text transform=\"translate({} {}) rotate({})\" dy=\"0.35em\" text-anchor=\"{}\">{}</text>\n",
        at.x.nm(), -at.y.nm(), upright ? -90 : 0,
        (upright ? side == Side::north : at.x > top.box.x.high) ? "start" : "end",
        xml_escaped(top.pin_name(connector)));
  }
  return text;
}

}  // namespace

std::string write_svg(const Layout& layout, const Technology& tech) {
  constexpr double longest_side_px = 900;
  const Cell& top = layout.top();
  const Length longest_side = max(top.box.width(), top.box.height());
  // A tile has dozens of pins along one edge.
  const Length room_per_pin =
      top.has_fixed_outline ? top.box.thickness() / (std::ssize(top.connectors) + 1) : longest_side;
  const Length font =
      min(longest_side / 40, max(min(top.box.thickness() / 20, 3 * room_per_pin / 4), longest_side / 90));
  size_t longest_label = 4;
  for (const Connector& connector : top.connectors)
    longest_label = std::max(longest_label, top.pin_name(connector).size());
  // A capital is about three quarters of the font size wide.
  const Box view = top.box.grown(font + 3 * std::min<size_t>(longest_label, 40) * font / 4);
  const double scale = longest_side_px / max(view.width(), view.height()).um();
  const std::vector<Paint> paints = palette(tech);
  ByCell<LayerSet> present;

  std::string text = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{:.0f}\" height=\"{:.0f}\" viewBox=\"{} {} {} "
      "{}\">\n<title>{} on {}, {:g} x {:g} um</title>\n"
      "<rect x=\"{}\" y=\"{}\" width=\"100%\" height=\"100%\" fill=\"white\"/>\n<defs>\n",
      view.width().um() * scale, view.height().um() * scale, view.x.low.nm(), -view.y.high.nm(),
      view.width().nm(), view.height().nm(), xml_escaped(top.name), xml_escaped(tech.name),
      top.box.width().um(), top.box.height().um(), view.x.low.nm(), -view.y.high.nm());
  text += definitions(layout, tech, paints, present) +
          fmt::format("</defs>\n<g transform=\"scale(1 -1)\" stroke-width=\"{:.0f}\">\n",
                      std::min(20.0, 500 / scale));
  for (const Paint& paint : paints) {
    if ((present.back() & layer_bit(paint.layer)) == 0) continue;
    text += fmt::format(
        "<use href=\"#c{}l{}\" fill=\"{}\" fill-opacity=\"{}\" stroke=\"{}\"/>\n", layout.cells.size() - 1,
        paint.layer, xml_escaped(paint.colour), paint.opacity,
        tech[paint.layer].is_cut || paint.layer == tech.well ? "none" : xml_escaped(paint.colour));
  }
  for (const Patch& slot : top.slots) {
    if (!tech[slot.layer].is_cut)
      text += fmt::format("<path d=\"{}\" fill=\"white\" fill-opacity=\"0.7\"/>\n",
                          outline_path({slot.box}, false));
  }
  if (top.has_fixed_outline)
    text += fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#888\" stroke-width=\"{:.0f}\"/>\n",
                        outline_path({top.box}, false), 1000 / scale);
  return text + fmt::format("</g>\n<g font-family=\"sans-serif\" font-size=\"{}\">\n{}</g>\n</svg>\n",
                            font.nm(), pin_labels(top, font));
}

}  // namespace cairo
