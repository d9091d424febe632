// What may follow a finished layout: a corner, and a field solution. Neither moves a shape.
#include <algorithm>
#include <string>
#include <vector>

#include "core/text/strings.hpp"
#include "interpreter/extract/field_problem.hpp"
#include "interpreter/extract/solved_nets.hpp"
#include "interpreter/power/supply_mesh.hpp"
#include "library/state.hpp"

namespace cairo {
namespace {

const ProcessCorner& corner_named(const Technology& tech, const std::string& name) {
  const auto found = std::ranges::find(tech.corners, name, &ProcessCorner::name);
  if (found != tech.corners.end()) return *found;
  fail_with_hint(Code::bad_usage, {}, fmt::format("{} has no corner '{}'", tech.name, name),
                 tech.corners.empty() ? "its file lists none; docs/technology.md gives the keys"
                                      : "it has " + joined(names_of(tech.corners), ", "));
}

Diagnostics solve_by_field(const FlatLayout& flat, const Technology& tech, NetId substrate,
                           const Sizing& sizing, Parasitics& nets) {
  FieldGoal goal{.error = sizing.field_error_percent / 100, .most_samples = sizing.field_samples};
  for (const std::string& name : sizing.field_nets) goal.conductors.push_back(net_named(flat, name).number());
  for (size_t net = 0; sizing.field_nets.empty() && net < flat.nets.size(); ++net)
    goal.conductors.push_back(static_cast<int>(net));
  const std::vector<SolvedConductor> solution =
      solve_capacitances(field_problem(conducting_shapes(flat, tech, Cuts::single), tech, substrate), goal);
  adopt_solution(solution, nets);
  return shortfalls_of(solution, goal, flat.nets);
}

}  // namespace

void check_parasitics_request(const Technology& tech, const Sizing& sizing) {
  if (!sizing.corner.empty()) corner_named(tech, sizing.corner);
  if (!(sizing.field_error_percent > 0 && sizing.field_error_percent <= 100))
    fail(Code::bad_usage, {}, "the field solver's error must be above 0 and at most 100 per cent");
  if (sizing.field_samples < 1) fail(Code::bad_usage, {}, "the field solver needs at least one sample");
}

Technology at_corner(Technology tech, const std::string& name) {
  if (name.empty()) return tech;
  const ProcessCorner& corner = corner_named(tech, name);
  for (const auto& [layer, ohms] : corner.sheet_ohms) tech.layers[layer].sheet_ohms = ohms;
  for (const auto& [cut, ohms] : corner.cut_ohms) tech.cuts[cut].ohms = ohms;
  return tech;
}

Diagnostics refine_capacitances(const FlatLayout& flat, const Technology& tech, NetId substrate,
                                const Sizing& sizing, Parasitics& nets) {
  Diagnostics warnings;
  if (sizing.field || !sizing.field_nets.empty())
    warnings = solve_by_field(flat, tech, substrate, sizing, nets);
  if (sizing.corner.empty()) return warnings;
  const double factor = corner_named(tech, sizing.corner).capacitance_factor;
  for (NetParasitics& net : nets) {
    net.ground_ff *= factor;
    for (auto& entry : net.coupling_ff) entry.second *= factor;
  }
  return warnings;
}

void refine_parasitics(Result::State& result, const Sizing& sizing) {
  const NetId substrate = result.assembly.substrate;
  if (!sizing.corner.empty()) {
    const Technology tech = at_corner(result.design->tech, sizing.corner);
    result.parasitics = extract(result.flat, tech, substrate);
    result.supplies = solve_supplies(result.flat, tech, loads_to_solve(result.flat, result.assembly));
    result.corner = sizing.corner;
  }
  result.field_warnings =
      refine_capacitances(result.flat, result.design->tech, substrate, sizing, result.parasitics);
}

}  // namespace cairo
