// The path of the data, stage by stage. docs/architecture.md draws it.
#include "core/text/strings.hpp"
#include "interpreter/library/state.hpp"
#include "interpreter/realize/masks.hpp"
#include "interpreter/write/pictures.hpp"

namespace cairo {
namespace {

ShapeGoal goal_of(const Sizing& sizing) {
  const std::optional<double> value = sizing.aspect      ? sizing.aspect
                                      : sizing.height_um ? sizing.height_um
                                                         : sizing.width_um;
  if (!value) return {};
  if ((sizing.aspect && sizing.height_um) || (sizing.aspect && sizing.width_um) ||
      (sizing.height_um && sizing.width_um)) {
    fail(Code::bad_usage, {}, "give only one of aspect, height and width");
  }
  if (!(*value > 0 && *value <= largest_length.um()))
    fail(Code::bad_usage, {}, "an aspect, height or width must be above 0 and at most {:g}",
         largest_length.um());
  if (sizing.aspect) return {ShapeGoal::Kind::aspect, *value};
  return {sizing.height_um ? ShapeGoal::Kind::height : ShapeGoal::Kind::width, 1, Length::from_um(*value)};
}

}  // namespace

Inputs inputs_for(const Design::State& design, const Sizing& sizing) {
  if (sizing.keep_fingers && sizing.refold)
    fail(Code::bad_usage, {}, "fingers cannot be both kept and refolded");
  const auto load_artwork = [&design](const std::filesystem::path& path, const std::string& cell,
                                      const Location& blame) {
    return design.artwork.load(path, cell, design.tech, blame);
  };
  return {.deck = &design.deck,
          .subcircuit = design.subcircuit,
          .tech = &design.tech,
          .sizes = sizing.sizes,
          .parameters = sizing.parameters,
          .aliases = design.aliases,
          .keep_fingers = sizing.keep_fingers,
          .load_artwork = load_artwork,
          .matrices = &design.matrices,
          .aspect = sizing.aspect.value_or(1),
          .refolding = sizing.refold ? Refolding::free : Refolding::faithful,
          .libraries = design.libraries.get(),
          .substrate_net = design.substrate_net,
          .deep_well_net = design.deep_well_net};
}

Evaluation evaluate_template(const Design::State& design, const Sizing& sizing) {
  return evaluate(design.program, inputs_for(design, sizing));
}

std::shared_ptr<const Result::State> lay_out(const std::shared_ptr<const Design::State>& design,
                                             const Sizing& sizing) {
  return lay_out(design, sizing, evaluate_template(*design, sizing));
}

std::shared_ptr<const Result::State> lay_out(const std::shared_ptr<const Design::State>& design,
                                             const Sizing& sizing, Evaluation evaluation) {
  const ShapeGoal goal = goal_of(sizing);
  const auto result = std::make_shared<Result::State>();
  result->design = design;
  result->evaluation = std::move(evaluation);
  result->assembly = assemble(*result->evaluation.top, design->tech, goal, design->outline);
  result->assembly.layout.label_all_nets = sizing.label_nets;
  result->flat = flatten(result->assembly.layout);
  result->parasitics = extract(result->flat, design->tech, result->evaluation.top->wells.substrate);
  check_promises(*result);
  return result;
}

Diagnostics diagnostics_of(const std::vector<Violation>& violations, const std::string& hint) {
  DiagnosticLog log;
  for (const Violation& violation : violations) {
    const auto is_alike = [&](const Diagnostic& d) {
      return d.where.offset == violation.where.offset && d.message.starts_with(violation.message);
    };
    if (std::ranges::any_of(log.entries(), is_alike)) continue;
    const Point at = violation.box.centre();
    log.add({Code::violation, violation.where,
             fmt::format("{} at ({:g}, {:g}) um", violation.message, at.x.um(), at.y.um()), hint});
  }
  return log.entries();
}

std::string checked_gds(const Layout& layout, const FlatLayout& flat, const Technology& tech) {
  const std::vector<Violation> violations = verify(flat, tech);
  std::string gds = write_gds(realize(layout, tech));
  if (violations.empty()) return gds;

  const std::string name = plain_name(layout.top().name);
  const std::string hint =
      fmt::format("open {0}.failed.gds in KLayout and load {0}.failed.lyrdb, which marks all {1} place(s)",
                  name, violations.size());
  throw Error(Failure(diagnostics_of(violations, hint)).what(), 1,
              {{name + ".failed.gds", std::move(gds)},
               {name + ".failed.lyrdb", write_markers(violations, layout.top().name)}});
}

}  // namespace cairo
