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

void extract_at(const ProcessCorner& corner, Result::State& result) {
  Technology tech = result.design->tech;
  for (const auto& [layer, ohms] : corner.sheet_ohms) tech.layers[layer].sheet_ohms = ohms;
  for (const auto& [cut, ohms] : corner.cut_ohms) tech.cuts[cut].ohms = ohms;
  result.parasitics = extract(result.flat, tech, result.assembly.substrate);
  result.supplies = solve_supplies(result.flat, tech, loads_to_solve(result.flat, result.assembly));
  result.corner = corner.name;
}

void solve_by_field(const Sizing& sizing, Result::State& result) {
  FieldGoal goal{.error = sizing.field_error_percent / 100, .most_samples = sizing.field_samples};
  for (const std::string& name : sizing.field_nets)
    goal.conductors.push_back(result.net_named(name).number());
  for (size_t net = 0; sizing.field_nets.empty() && net < result.flat.nets.size(); ++net)
    goal.conductors.push_back(static_cast<int>(net));
  const Technology& tech = result.design->tech;
  const std::vector<SolvedConductor> solution = solve_capacitances(
      field_problem(shapes_for_field(result.flat, tech), tech, result.assembly.substrate), goal);
  adopt_solution(solution, result.parasitics);
  result.field_warnings = shortfalls_of(solution, goal, result.flat.nets);
}

}  // namespace

void check_parasitics_request(const Design::State& design, const Sizing& sizing) {
  if (!sizing.corner.empty()) corner_named(design.tech, sizing.corner);
  if (!(sizing.field_error_percent > 0 && sizing.field_error_percent <= 100))
    fail(Code::bad_usage, {}, "the field solver's error must be above 0 and at most 100 per cent");
  if (sizing.field_samples < 1) fail(Code::bad_usage, {}, "the field solver needs at least one sample");
}

void refine_parasitics(Result::State& result, const Sizing& sizing) {
  const ProcessCorner* corner =
      sizing.corner.empty() ? nullptr : &corner_named(result.design->tech, sizing.corner);
  if (corner != nullptr) extract_at(*corner, result);
  if (sizing.field || !sizing.field_nets.empty()) solve_by_field(sizing, result);
  if (corner == nullptr) return;
  for (NetParasitics& net : result.parasitics) {
    net.ground_ff *= corner->capacitance_factor;
    for (auto& entry : net.coupling_ff) entry.second *= corner->capacitance_factor;
  }
}

}  // namespace cairo
