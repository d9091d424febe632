#include <algorithm>

#include "interpreter/finish/density.hpp"
#include "library/state.hpp"

namespace cairo {

void check_density_request(const Design::State& design, const Sizing& sizing) {
  const bool is_checked = sizing.fill || sizing.check_density;
  if (const std::optional<double> accepted = sizing.accepted_density_percent) {
    if (!is_checked) fail(Code::bad_usage, {}, "a density can be accepted only with fill or a density check");
    if (!(*accepted >= 0 && *accepted <= 100))
      fail(Code::bad_usage, {}, "a density must be from 0 to 100 percent");
  }
  if (is_checked &&
      std::ranges::all_of(design.tech.layers, [](const Layer& layer) { return layer.density.empty(); }))
    fail_with_hint(Code::bad_usage, {},
                   fmt::format("the technology {} has no density limits", design.tech.name),
                   "docs/technology.md describes its table finishing");
  if (sizing.fill && design.site.tile)
    fail_with_hint(Code::bad_usage, {}, "a tile takes no fill", "leave the fill to the shuttle");
}

void check_densities(const Result::State& result, const Sizing& sizing) {
  const Technology& tech = result.design->tech;
  DiagnosticLog log;
  LayerId reported = no_layer;
  const auto reject = [&](const Density& density, const Density::Extreme& worst, double percent,
                          const std::string& verdict, std::string hint) {
    const Box& box = worst.window;
    reported = density.layer;
    log.add({Code::density, result.flat.top().where,
             fmt::format("{} covers {:.1f}% of ({:g}, {:g}) to ({:g}, {:g}) um{}", tech[density.layer].name,
                         percent, box.x.low.um(), box.y.low.um(), box.x.high.um(), box.y.high.um(), verdict),
             std::move(hint)});
  };
  for (const Density& density : measure_densities(result.flat, tech)) {
    if (density.layer == reported) continue;
    const double least = std::min(100 * density.rule.least, sizing.accepted_density_percent.value_or(100));
    // Rounded away from the limit, so that the figure given can be accepted.
    if (100 * density.lowest.share < least)
      reject(
          density, density.lowest, std::floor(1000 * density.lowest.share) / 10,
          fmt::format("{}, below the least of {:g}%", sizing.fill ? " with all the fill that fits" : "",
                      least),
          sizing.fill
              ? "give the cell more room with --outline, or leave the rest to the chip with --accept-density"
              : "add --fill");
    if (density.highest.share > density.rule.most)
      reject(density, density.highest, std::ceil(1000 * density.highest.share) / 10,
             fmt::format(", above the most of {:g}%", 100 * density.rule.most), {});
  }
  log.throw_if_errors();
}

std::vector<DensityFigures> Result::densities() const {
  const Technology& tech = state_->design->tech;
  std::vector<DensityFigures> figures;
  for (const Density& density : measure_densities(state_->flat, tech))
    figures.push_back({tech[density.layer].name, density.rule.window.um(), 100 * density.lowest.share,
                       100 * density.highest.share, 100 * density.rule.least, 100 * density.rule.most});
  return figures;
}

}  // namespace cairo
