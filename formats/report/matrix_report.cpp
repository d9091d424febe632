#include "formats/report/matrix_report.hpp"

#include <nlohmann/json.hpp>

#include "formats/json.hpp"
#include "formats/pictures/svg_text.hpp"

namespace cairo {
namespace {

std::string cell_name(const MatrixCell& cell) {
  return cell.capacitor == MatrixCell::dummy
             ? "."
             : fmt::format("{}{}", cell.capacitor, cell.is_fraction ? "'" : "");
}

std::string summary(const MatrixProblem& problem, const MatrixQuality& quality) {
  return fmt::format("{} x {} cells: M {:.3f}%, L {:.3f}, {} tracks", problem.rows, problem.columns,
                     quality.mismatch_percent, quality.correlation, quality.tracks);
}

std::string mismatch_plot(const MatrixQuality& quality, double left, double top, double size) {
  const double highest = std::max(1e-6, quality.mismatch_percent);
  const auto x = [&](double degrees) { return left + size * degrees / 180; };
  const auto y = [&](double percent) { return top + size * (1 - percent / highest); };
  std::string text;
  for (int step = 0; step <= 4; ++step) {
    text += svg::line(x(45 * step), top, x(45 * step), top + size, svg::faint) +
            svg::line(left, y(highest * step / 4), left + size, y(highest * step / 4), svg::faint);
    text +=
        svg::label(x(45 * step), top + size + 18, "middle", fmt::format("{}°", 45 * step)) +
        svg::label(left - 6, y(highest * step / 4) + 4, "end", fmt::format("{:.3f}%", highest * step / 4));
  }
  text += R"(<polyline fill="none" stroke="#3f74d6" stroke-width="2" points=")";
  for (size_t degrees = 0; degrees < quality.mismatch_by_degree.size(); ++degrees)
    text += fmt::format("{:.1f},{:.1f} ", x(static_cast<double>(degrees)),
                        y(quality.mismatch_by_degree[degrees]));
  return text + "\"/>\n" +
         svg::label(left + size / 2, top + size + 40, "middle",
                    "worst ratio error against the gradient's angle");
}

}  // namespace

std::string matrix_text(const MatrixProblem& problem, const Matrix& matrix, const MatrixQuality& quality) {
  const size_t width = std::to_string(problem.ratios.size() - 1).size();
  std::string text;
  for (size_t i = 0; i < matrix.size(); ++i) {
    const bool ends_row = (i + 1) % static_cast<size_t>(problem.columns) == 0;
    const MatrixCell& cell = matrix[i];
    text += fmt::format("{:>{}}{}{}", cell_name({cell.capacitor}), width,
                        cell.is_fraction ? "'"
                        : ends_row       ? ""
                                         : " ",
                        ends_row ? "\n" : " ");
  }
  return text + "\n" + summary(problem, quality) +
         "\nCapacitors count from 0; ' holds a fraction, and . is a dummy.\n";
}

std::string matrix_json(const MatrixProblem& problem, const Matrix& matrix, const MatrixQuality& quality) {
  Json document{{"format", 1}, {"ratios", problem.ratios}, {"grid", Json::array()}};
  const auto columns = static_cast<size_t>(problem.columns);
  for (size_t i = 0; i < matrix.size(); ++i) {
    document["grid"][i / columns].push_back(matrix[i].capacitor);
    if (matrix[i].is_fraction) document["fractions"].push_back({i / columns, i % columns});
  }
  document["mismatch_percent"] = quality.mismatch_percent;
  document["correlation"] = quality.correlation;
  document["tracks"] = quality.tracks;
  document["mismatch_by_degree"] = quality.mismatch_by_degree;
  return json_text(document, 2);
}

std::string matrix_svg(const MatrixProblem& problem, const Matrix& matrix, const MatrixQuality& quality) {
  constexpr double size = 480;
  constexpr double left = 20;
  constexpr double top = 40;
  const double scale =
      size / std::max(problem.columns * problem.pitch_x_um, problem.rows * problem.pitch_y_um);
  const double width = scale * problem.pitch_x_um;
  const double height = scale * problem.pitch_y_um;
  std::string text = svg::page(1100, 580) + svg::label(left, 24, "start", summary(problem, quality));
  text += fmt::format("<g font-size=\"{:.1f}\">\n", std::min(16.0, 0.55 * std::min(width, height)));
  for (size_t i = 0; i < matrix.size(); ++i) {
    const int row = static_cast<int>(i) / problem.columns;
    const double x = left + width * (static_cast<int>(i) % problem.columns);
    const double y = top + height * row;
    const int capacitor = matrix[i].capacitor;
    // Hues a golden angle apart stay distinct however many there are.
    const std::string colour =
        capacitor == MatrixCell::dummy
            ? "#eee"
            : fmt::format("hsl({},65%,{}%)", capacitor * 137 % 360, capacitor % 2 == 0 ? 68 : 80);
    text += fmt::format(
        "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" fill=\"{}\" stroke=\"white\"/>",
        x, y, width, height, colour);
    text += svg::label(x + width / 2, y + height / 2 + std::min(5.5, 0.2 * height), "middle",
                       cell_name(matrix[i]));
  }
  return text + "</g>\n" + mismatch_plot(quality, left + size + 90, top, size) + "</svg>\n";
}

}  // namespace cairo
