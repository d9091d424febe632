#include <fmt/core.h>

#include "core/text/strings.hpp"
#include "formats/pictures/pictures.hpp"
#include "formats/pictures/svg_text.hpp"

namespace cairo {
namespace {

using svg::label;
using svg::line;

constexpr double plot_size = 480;
constexpr double plot_margin_left = 70;
constexpr double plot_margin_top = 50;

/// Both axes are logarithmic and cover the same range, so equal aspects lie on diagonals.
struct Scale {
  double low;
  double high;
  double share(double micrometres) const { return std::log(micrometres / low) / std::log(high / low); }
  double x(double micrometres) const { return plot_margin_left + plot_size * share(micrometres); }
  double y(double micrometres) const { return plot_margin_top + plot_size * (1 - share(micrometres)); }
};

std::string grid_lines(const Scale& scale) {
  std::string text;
  for (int decade = -1; decade < 6; ++decade) {
    for (const double step : {1.0, 2.0, 5.0}) {
      const double at = step * std::pow(10, decade);
      if (at < scale.low || at > scale.high) continue;
      text += line(scale.x(at), plot_margin_top, scale.x(at), plot_margin_top + plot_size, svg::faint) +
              line(plot_margin_left, scale.y(at), plot_margin_left + plot_size, scale.y(at), svg::faint);
      text += label(scale.x(at), plot_margin_top + plot_size + 18, "middle", fmt::format("{:g}", at)) +
              label(plot_margin_left - 8, scale.y(at) + 4, "end", fmt::format("{:g}", at));
    }
  }
  for (const double aspect : {0.25, 0.5, 1.0, 2.0, 4.0}) {
    const double first = std::max(scale.low, scale.low * aspect);
    const double last = std::min(scale.high, scale.high * aspect);
    if (first >= last) continue;
    text += line(scale.x(first), scale.y(first / aspect), scale.x(last), scale.y(last / aspect),
                 R"(stroke="#999" stroke-dasharray="4 4")");
    text += label(scale.x(last) + 4, scale.y(last / aspect) - 4, "start", fmt::format("{:g}", aspect));
  }
  return text;
}

}  // namespace

std::string plot_shape_curve(const std::vector<Point>& sizes, const std::string& title) {
  Scale scale{largest_length.um(), 0};
  Point smallest = sizes.front();
  for (const Point& size : sizes) {
    scale = {std::min(scale.low, min(size.x, size.y).um() / 1.2),
             std::max(scale.high, max(size.x, size.y).um() * 1.2)};
    if (size.x.um() * size.y.um() < smallest.x.um() * smallest.y.um()) smallest = size;
  }
  std::string text = svg::page(600, 590);
  text +=
      grid_lines(scale) + label(plot_margin_left, 20, "start", title + "; dashed lines are aspect ratios");
  text += label(plot_margin_left + plot_size / 2, plot_margin_top + plot_size + 42, "middle", "width (µm)");
  text += fmt::format("<g transform=\"translate(22 {}) rotate(-90)\">{}</g>\n",
                      plot_margin_top + plot_size / 2, label(0, 0, "middle", "height (µm)"));

  std::string steps;
  for (const Point& size : sizes) {
    steps += fmt::format(fmt::runtime(steps.empty() ? "M{:.1f} {:.1f}" : "H{:.1f}V{:.1f}"),
                         scale.x(size.x.um()), scale.y(size.y.um()));
    text += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" fill=\"{}\"/>\n", scale.x(size.x.um()),
                        scale.y(size.y.um()), size == smallest ? 5 : 2.5,
                        size == smallest ? "#d9534f" : "#3f74d6");
  }
  text += label(scale.x(smallest.x.um()) - 8, scale.y(smallest.y.um()) + 18, "end",
                fmt::format("least area, {:.0f} µm²", smallest.x.um() * smallest.y.um()));
  return text + fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#3f74d6\"/>\n</svg>\n", steps);
}

}  // namespace cairo
