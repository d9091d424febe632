#include <algorithm>

#include "core/system/parallel.hpp"
#include "formats/viewer/page.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

struct Checked {
  std::shared_ptr<const Result::State> result;
  std::vector<Violation> violations;
  std::string options;

  const Box& box() const { return result->assembly.layout.top().box; }
};

Checked checked(std::shared_ptr<const Result::State> result, std::string options = {}) {
  std::vector<Violation> violations = verify(result->flat, result->design->tech);
  return {std::move(result), std::move(violations), std::move(options)};
}

ShapeFunction curve_of(const Result::State& result) {
  Floorplan::Cache plans;
  return Floorplan::of(*result.evaluation.top, result.design->tech, plans).curve();
}

/// Evenly spread in the logarithm, over the shapes that waste little area, or else the smallest few.
std::vector<double> aspects_along(ShapeFunction curve, size_t count) {
  constexpr double most_waste = 1.5;
  constexpr size_t fewest_shapes = 4;
  const auto area = [](const Point& size) { return size.x.um() * size.y.um(); };
  const auto aspect = [](const Point& size) { return size.x.um() / size.y.um(); };
  ShapeFunction by_area = curve;
  std::ranges::sort(by_area, {}, area);
  const double largest = std::max(most_waste * area(by_area.front()),
                                  area(by_area[std::min(fewest_shapes, by_area.size()) - 1]));
  std::erase_if(curve, [&](const Point& size) { return area(size) > largest; });
  std::vector<double> aspects;
  for (size_t i = 0; curve.size() > 1 && i < count; ++i) {
    const double share = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
    const double wanted =
        aspect(curve.front()) * std::pow(aspect(curve.back()) / aspect(curve.front()), share);
    aspects.push_back(
        std::stod(fmt::format("{:.3g}", wanted)));  // Exactly what the page tells the user to type.
  }
  return aspects;
}

/// The first layout is the one that was asked for.
Page page_of(std::vector<Checked> all, const ShapeFunction& curve) {
  const Checked asked = all[0];
  Page page{.cell = Result(asked.result).cell(), .warnings = Result(asked.result).warnings()};
  for (const Diagnostic& diagnostic : diagnostics_of(asked.violations, "the page marks the place"))
    page.violations += render(diagnostic);

  std::erase_if(all, [](const Checked& layout) { return !layout.result; });
  std::ranges::stable_sort(
      all, {}, [](const Checked& layout) { return layout.box().width().um() / layout.box().height().um(); });
  const auto are_alike = [](const Checked& a, const Checked& b) { return a.box() == b.box(); };
  all.erase(std::unique(all.begin(), all.end(), are_alike), all.end());
  std::vector<ViewedLayout> layouts;
  layouts.reserve(all.size());
  for (const Checked& layout : all)
    layouts.push_back(
        {layout.result->assembly, layout.result->extracted(), layout.violations, layout.options});
  const auto first_shown =
      static_cast<size_t>(std::ranges::find(all, asked.result, &Checked::result) - all.begin());
  page.html = write_page(layouts, first_shown, curve, asked.result->design->program.sources);
  return page;
}

}  // namespace

Page Result::view() const {
  return guarded([&] { return page_of({checked(state_)}, curve_of(*state_)); });
}

Page Design::view(const Sizing& sizing, int shapes) const {
  constexpr int most_shapes = 50;
  return guarded([&] {
    if (shapes < 1 || shapes > most_shapes)
      fail(Code::bad_usage, {}, "a page holds from 1 to {} shapes", most_shapes);
    require_known_names(*state_, sizing);
    const std::shared_ptr<const Result::State> asked = lay_out(state_, sizing);
    const ShapeFunction curve = curve_of(*asked);
    const std::vector<double> aspects =
        aspects_along(curve, state_->site.outline || state_->site.tile ? 0 : static_cast<size_t>(shapes - 1));
    std::vector<Checked> all(aspects.size() + 1);
    in_parallel(all.size(), [&](size_t i) {
      if (i == 0) {
        all[0] = checked(asked);
        return;
      }
      Sizing other = sizing;
      other.height_um = other.width_um = std::nullopt;
      other.aspect = aspects[i - 1];
      // A shape that cannot be completed is no fault of the one that was asked for.
      DiagnosticLog().attempt(
          [&] { all[i] = checked(lay_out(state_, other), fmt::format("--aspect {:g}", *other.aspect)); });
    });
    return page_of(std::move(all), curve);
  });
}

}  // namespace cairo
