#include "flows/draft/trials.hpp"

#include <algorithm>

#include "core/text/strings.hpp"
#include "interpreter/extract/parasitics.hpp"
#include "interpreter/floorplan/floorplan.hpp"
#include "interpreter/interpret.hpp"

namespace cairo {
namespace {

using Candidates = std::vector<std::pair<const Block*, const Variant*>>;

void take_outline(Variant& variant, const Device& device, const Technology& tech) {
  variant.need = device.need;
  if (device.module) {
    Floorplan::Cache plans;
    const Floorplan& plan = Floorplan::of(*device.module, tech, plans);
    variant.curve = plan.curve();
    variant.faces = plan.faces();
    return;
  }
  const Outline& outline = device.generator->outline();
  variant.curve = pareto_front(outline.sizes);
  variant.faces = outline.faces;
  variant.well = outline.well == no_net ? no_net : device.nets[outline.well];
  variant.well_layers = outline.well_layers;
}

/// A variant that has few shapes may be small and still fit nothing, so boxes from tall to wide count too.
double merit(const Variant& variant) {
  const Point least = best_size(variant.curve, {});
  // Rows of devices are wide more often than tall.
  constexpr std::array aspects{0.5, 0.7, 1.0, 1.4, 2.0, 3.0};
  double boxed = 0;
  for (const double aspect : aspects)
    boxed += aspect_cost_um2(best_size(variant.curve, {ShapeGoal::Kind::aspect, aspect}), aspect);
  return variant.area_penalty * (least.x.um() * least.y.um() + boxed / aspects.size());
}

double worst_imbalance(const Module& module, const Layout& layout, const Technology& tech) {
  if (std::ranges::none_of(module.intents, &NetIntent::on_left)) return 0;
  const Parasitics nets = extract(flatten(layout), tech, module.wells.substrate);
  double worst = 0;
  for (const NetId net : module.intents.ids()) {
    if (module.intents[net].on_left)
      worst = std::max(worst, imbalance(nets[net], nets[module.intents[net].mirror]));
  }
  return worst;
}

void keep_the_best_variants(Block& block) {
  std::erase_if(block.variants, [](const Variant& variant) { return variant.curve.empty(); });
  std::ranges::stable_sort(block.variants, {},
                           [](const Variant& variant) { return std::pair(variant.role, merit(variant)); });
  const auto have_one_role = [](const Variant& a, const Variant& b) { return a.role == b.role; };
  block.variants.erase(std::unique(block.variants.begin(), block.variants.end(), have_one_role),
                       block.variants.end());
}

}  // namespace

void Trials::measure_variants(std::vector<Block>& blocks, const ModulePrinter& printer, const NetGraph& graph,
                              const std::vector<NetPair>& symmetric) const {
  Inputs partial = inputs;
  partial.is_partial = true;
  const int first_line = static_cast<int>(std::ranges::count(preamble, '\n')) + 2;
  for (size_t round = 0;
       std::ranges::any_of(blocks, [&](const Block& block) { return round < block.variants.size(); });
       ++round) {
    std::vector<Block*> open;
    for (Block& block : blocks) {
      if (round < block.variants.size()) open.push_back(&block);
    }
    while (!open.empty()) {
      Candidates candidates;
      for (const Block* block : open) candidates.emplace_back(block, &block->variants[round]);
      const Program program = load(preamble + printer.trial(candidates, symmetric));
      try {
        const Evaluation evaluation = evaluate(program, partial);
        for (size_t i = 0; i < open.size(); ++i) {
          const Device& device = evaluation.top->devices[InstanceId(i)];
          // A lone element has no better variant, whatever its generator warns of.
          if (device.module || device.generator->warnings().empty() || drawn_by(*open[i], {}).size() == 1)
            take_outline(open[i]->variants[round], device, *inputs.tech);
        }
        break;
      } catch (const Failure& failure) {
        DiagnosticLog hopeless;
        for (Diagnostic problem : failure.diagnostics()) {
          if (is_warning(problem.code)) continue;
          const auto index = static_cast<size_t>(
              problem.where.file == program.sources.back() ? problem.where.line() - first_line : -1);
          const Block* block = index < candidates.size() ? candidates[index].first : nullptr;
          // The user has not seen the trial's text, so an error in it is shown at the device.
          if (block != nullptr) problem.where = graph.element(block->elements[0]).where;
          if (block == nullptr || block->elements.size() + block->images.size() == 1) hopeless.add(problem);
          std::erase(open, block);
        }
        hopeless.throw_if_errors();
      }
    }
  }
  for (Block& block : blocks) keep_the_best_variants(block);
}

std::optional<Trials::Outcome> Trials::lay_out(const std::string& module,
                                               const std::vector<ShapeGoal>& goals) const {
  Outcome outcome;
  const auto count = static_cast<double>(goals.size());
  const auto aspects =
      static_cast<double>(std::ranges::count(goals, ShapeGoal::Kind::aspect, &ShapeGoal::kind));
  try {
    const Evaluation evaluation = evaluate(load(preamble + module), inputs);
    for (const ShapeGoal& goal : goals) {
      const Assembly assembly = place_and_route(*evaluation.top, *inputs.tech, goal);
      const Cell& cell = assembly.layout.top();
      const Point size{cell.box.width(), cell.box.height()};
      outcome.area_um2 +=
          goal.kind == ShapeGoal::Kind::aspect
              ? (1 - Estimator::share_of_least_area) / aspects * aspect_cost_um2(size, goal.aspect)
              : Estimator::share_of_least_area * size.x.um() * size.y.um();
      for (const Wire& wire : cell.wires)
        outcome.wire_um += wire.where ? 0 : wire.box()[wire.axis()].size().um() / count;
      outcome.imbalance += worst_imbalance(*evaluation.top, assembly.layout, *inputs.tech) / count;
      for (const Diagnostic& warning : assembly.warnings) {
        if (warning.code == Code::not_mirrored)
          outcome.unmirrored.emplace(trimmed(warning.where.line_text()));
      }
    }
  } catch (const Failure&) {
    return std::nullopt;
  }
  return outcome;
}

}  // namespace cairo
