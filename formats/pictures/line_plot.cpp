#include "formats/pictures/line_plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/text/quantity.hpp"
#include "formats/pictures/svg_text.hpp"

namespace cairo {
namespace {

constexpr double plot_left = 70;
constexpr double plot_top = 44;
constexpr double plot_width = 620;
constexpr double plot_height = 230;
constexpr double panel_pitch = plot_height + 44;

struct Range {
  double low = 1e300;
  double high = -1e300;
  bool logarithmic = false;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  double share(double value) const {
    if (high <= low) return 0.5;
    return std::clamp(
        logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low), 0.0, 1.0);
  }
  /// The least of 1, 2 and 5 times a power of ten that needs at most eight lines.
  double step() const {
    const double least = std::max(high - low, 1e-6) / 8;
    const double decade = std::pow(10, std::floor(std::log10(least)));
    return decade * (least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
  }
  std::vector<double> ticks() const {
    const double first = logarithmic ? std::log10(low) : low / step();
    const double last = logarithmic ? std::log10(high) : high / step();
    std::vector<double> values;
    for (auto i = std::llround(std::ceil(first - 1e-9)); static_cast<double>(i) <= last + 1e-9; ++i)
      values.push_back(logarithmic ? std::pow(10, i) : static_cast<double>(i) * step());
    return values;
  }
};

std::string draw_panel(const Panel& panel, const Range& hertz, double y0) {
  Range values;
  for (const Curve& curve : panel.curves) {
    for (const auto& point : curve.points) values.include(point.second);
  }
  values.low = std::max(values.low, values.high - panel.deepest);
  values = {std::floor(values.low / values.step()) * values.step(),
            std::ceil(values.high / values.step()) * values.step()};
  const auto x = [&](double frequency) { return plot_left + plot_width * hertz.share(frequency); };
  const auto y = [&](double value) { return y0 + plot_height * (1 - values.share(value)); };

  std::string text = fmt::format("<g transform=\"translate(20 {}) rotate(-90)\">{}</g>\n",
                                 y0 + plot_height / 2, svg::label(0, 0, "middle", panel.quantity));
  for (const double at : hertz.ticks()) {
    text += svg::line(x(at), y0, x(at), y0 + plot_height, svg::faint) +
            svg::label(x(at), y0 + plot_height + 18, "middle", to_string({at, dimension::frequency}, 4));
  }
  for (const double at : values.ticks()) {
    text += svg::line(plot_left, y(at), plot_left + plot_width, y(at),
                      at == 0 ? R"(stroke="#999")" : svg::faint) +
            svg::label(plot_left - 8, y(at) + 4, "end", fmt::format("{:g}", at));
  }
  constexpr std::array colours{"#3f74d6", "#d9534f", "#3a9a5c"};
  for (size_t i = 0; i < panel.curves.size(); ++i) {
    const char* colour = colours.at(i % colours.size());
    std::string points;
    for (const auto& point : panel.curves[i].points)
      points += fmt::format("{:.1f},{:.1f} ", x(point.first), y(point.second));
    text += fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.6\"{}/>\n",
                        points, colour, i > 0 ? " stroke-dasharray=\"5 4\"" : "");
    text += fmt::format("<g fill=\"{}\">{}</g>\n", colour,
                        svg::label(plot_left + plot_width - 6, y0 + 16 * static_cast<double>(i + 1), "end",
                                   panel.curves[i].name));
  }
  return text;
}

}  // namespace

std::string plot_against_frequency(const std::string& title, const std::vector<Panel>& panels,
                                   bool logarithmic) {
  Range hertz{.logarithmic = logarithmic};
  for (const auto& point : panels[0].curves[0].points) hertz.include(point.first);
  std::string text =
      svg::page(730, static_cast<int>(plot_top + panel_pitch * static_cast<double>(panels.size()))) +
      svg::label(plot_left, 24, "start", title);
  for (size_t i = 0; i < panels.size(); ++i)
    text += draw_panel(panels[i], hertz, plot_top + panel_pitch * static_cast<double>(i));
  return text + "</svg>\n";
}

}  // namespace cairo
