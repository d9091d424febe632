#include "interpreter/parse/amend.hpp"
#include "library/state.hpp"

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

/// Gives `run` the program and the inputs as amended.
template <class Run>
auto with_amendment(const Design::State& design, const Sizing& sizing, const Amendment& amendment,
                    Run&& run) {
  Inputs inputs = inputs_for(design, sizing);
  inputs.currents = amendment.currents;
  if (amendment.is_being_sized) inputs.refolding = Refolding::sizing;
  if (amendment.matrices != nullptr) inputs.matrices = amendment.matrices;
  if (amendment.statements.empty()) return run(design.program, inputs);
  const syntax::Definition& top = top_module(design.program, design.subcircuit->name);
  return run(amended(design.program, top, amendment.statements), inputs);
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
          .deep_well_net = design.deep_well_net,
          .is_in_a_tile = design.site.tile.has_value()};
}

std::shared_ptr<const Result::State> lay_out(const std::shared_ptr<const Design::State>& design,
                                             const Sizing& sizing, const Amendment& amendment) {
  check_density_request(*design, sizing);
  check_parasitics_request(design->tech, sizing);
  const auto run = [&](const Program& program, const Inputs& inputs) {
    return interpret(program, inputs, goal_of(sizing), design->site, sizing.fill);
  };
  Result::State result{with_amendment(*design, sizing, amendment, run), design};
  result.assembly.layout.label_all_nets = sizing.label_nets;
  refine_parasitics(result, sizing);
  check_sizes_and_bounds(result);
  if (sizing.fill || sizing.check_density) check_densities(result, sizing);
  if (design->site.tile) check_tile_layers(result);
  return std::make_shared<const Result::State>(std::move(result));
}

std::shared_ptr<const Module> evaluate_amended(const Design& design, const Sizing& sizing,
                                               const Amendment& amendment) {
  return with_amendment(*design.state(), sizing, amendment, evaluate).top;
}

Result lay_out_amended(const Design& design, const Sizing& sizing, const Amendment& amendment) {
  return Result(lay_out(design.state(), sizing, amendment));
}

Sources sources_of(const Design& design) {
  const Design::State& state = *design.state();
  return {*state.subcircuit,
          state.tech,
          state.technology_file,
          state.program,
          top_module(state.program, state.subcircuit->name),
          state.aliases};
}

const Evaluation& evaluation_of(const Result& result) { return result.state()->evaluation; }

Extracted extracted_from(const Result& result) { return result.state()->extracted(); }

}  // namespace cairo
