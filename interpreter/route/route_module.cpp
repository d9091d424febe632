#include "interpreter/route/route_module.hpp"

#include <algorithm>
#include <set>

#include "core/technology/wire_sizes.hpp"
#include "core/text/strings.hpp"
#include "interpreter/route/bridges.hpp"
#include "interpreter/route/describe_problem.hpp"
#include "interpreter/route/finish_cell.hpp"
#include "interpreter/route/rails.hpp"
#include "interpreter/route/shields.hpp"
#include "interpreter/route/template_wires.hpp"

namespace cairo {
namespace {

/// Placements of one module. By the last, a crowded gap has grown by 25 half pitches or more on each side.
constexpr int most_attempts = 10;
/// From this attempt on, only the nets that the template declares symmetric are mirrored.
constexpr int first_attempt_without_spare_symmetry = 3;
/// Wider gaps do nothing for pins that crowd each other inside one device, so these get finer tracks.
constexpr int first_attempt_with_fine_tracks = 5;
/// By then the obstacle is not near the place that failed, so every device gets more room.
constexpr int first_attempt_to_widen_all = 6;
/// Antenna ratios are estimates here, so after this many placements the check on the masks decides.
constexpr int most_antenna_retries = 3;
/// Tracks round a side that has no rail: so many at first, and so many more in each attempt.
constexpr int first_outer_tracks = 4;
constexpr int added_outer_tracks = 2;

std::vector<RoutingFailure> with_images(std::vector<RoutingFailure> failures, std::optional<Length> axis) {
  for (size_t i = 0, count = failures.size(); axis && i < count; ++i)
    failures.push_back({failures[i].net, reflected(failures[i].where, *axis), failures[i].crowded});
  return failures;
}

[[noreturn]] void give_up(const Module& module, const std::vector<RoutingFailure>& failures) {
  std::set<std::string> nets;
  for (const RoutingFailure& failure : failures) nets.insert(module.circuit.net_name(failure.net));
  fail(Code::unroutable, module.where, "cannot route {} in '{}', even with wider gaps",
       joined({nets.begin(), nets.end()}), module.circuit.name);
}

}  // namespace

bool ModuleRouter::is_last_attempt() const { return attempt_ + 1 == most_attempts; }

RoutingProblem ModuleRouter::problem_for(const PlacedModule& placed, const FlatLayout& flat,
                                         const std::vector<Wire>& rails) const {
  RoutingProblem problem = describe_problem(placed, flat, rails);
  for (const Point& gap : gaps_) problem.channel = max(problem.channel, 2 * max(gap.x, gap.y));
  for (const Side side : all_sides) {
    const bool has_rail = std::ranges::count(module_.rails, side, &RailPlan::side) > 0;
    problem.outer_tracks[side] = has_rail ? 0 : first_outer_tracks + added_outer_tracks * attempt_;
  }
  problem.mirror_undeclared = attempt_ < first_attempt_without_spare_symmetry;
  problem.has_fine_tracks = met_fixed_metal_ || attempt_ >= first_attempt_with_fine_tracks;
  return problem;
}

std::vector<RoutingFailure> ModuleRouter::route(PlacedModule& placed, DiagnosticLog& warnings) {
  DiagnosticLog log;
  placed.cell.keep_outs = stated_keep_outs(placed);
  const FlatLayout flat = flatten(placed.cells, placed.cell);
  std::vector<KeepOut> keep_outs = gather_keep_outs(flat);
  draw_template_wires(placed, flat, keep_outs, log);

  std::vector<Wire> rails = place_rails(placed, flat, keep_outs);
  RoutingProblem problem = problem_for(placed, flat, rails);
  problem.keep_outs = std::move(keep_outs);
  Routing routing = route_nets(problem, tech_);
  if (!routing.failures.empty()) {
    met_fixed_metal_ = met_fixed_metal_ || !routing.failures[0].crowded;
    return with_images(std::move(routing.failures), problem.axis);
  }

  const ByNet<double> shielded = add_shields(module_, tech_, placed.cell.wires, problem, routing);
  for (const NetId net : shielded.ids()) {
    if (shielded[net] < least_shielded_share)
      log.add({Code::not_shielded, module_.intent(net).where,
               fmt::format("only {:.0f}% of '{}' could be shielded", 100 * shielded[net],
                           placed.cell.nets[net])});
  }
  std::vector<RoutingFailure> antennas = add_antenna_bridges(module_, tech_, flat, problem, routing);
  if (!antennas.empty() && antenna_retries_++ < most_antenna_retries && !is_last_attempt())
    return with_images(std::move(antennas), problem.axis);
  finish_cell(placed, problem, routing, std::move(rails));
  for (const NetId net : routing.not_mirrored) {
    log.add(
        {Code::not_mirrored, module_.intent(net).symmetry_where,
         fmt::format("some terminals or pins of '{}' and '{}' are not mirror images, so the wires to those "
                     "are not either",
                     module_.circuit.net_name(net), module_.circuit.net_name(module_.intent(net).mirror))});
  }
  for (const Diagnostic& warning : log.entries()) warnings.add(warning);
  return {};
}

void ModuleRouter::widen_gaps(const Placement& placement, const std::vector<RoutingFailure>& failures) {
  if (is_last_attempt()) give_up(module_, failures);
  const Length pitch = routing_pitch(tech_);
  Length widest;
  for (const RoutingFailure& failure : failures)
    widest = max(widest, module_.intent(failure.net).width,
                 width_for_current(tech_, tech_.metal(3), module_.intent(failure.net).amps));
  const Length step = tech_.even((attempt_ / 2 + 1) * max(pitch, widest) / 2);
  // The first retry widens only across the crowded wires, and later ones all round.
  ByInstance<Point> wider = gaps_;
  for (const RoutingFailure& failure : failures) {
    const auto distance = [&](const Device& device) {
      return placement.abutments[device.node].manhattan_distance(failure.where);
    };
    const Length nearest = distance(*std::ranges::min_element(module_.devices, {}, distance));
    for (const InstanceId i : module_.devices.ids()) {
      for (const Axis axis : {Axis::x, Axis::y}) {
        if ((attempt_ >= first_attempt_to_widen_all || distance(module_.devices[i]) <= nearest + pitch) &&
            (attempt_ > 0 || axis == failure.crowded.value_or(axis)))
          wider[i][axis] = gaps_[i][axis] + step;
      }
    }
  }
  gaps_ = std::move(wider);
  // Twins keep equal gaps: the first pass gathers the widest, and the second hands it out.
  for (int pass = 0; pass < 2; ++pass) {
    for (const InstanceId i : module_.devices.ids()) {
      Point& leader = gaps_[module_.devices[i].twin.value_or(i)];
      gaps_[i] = leader = {max(gaps_[i].x, leader.x), max(gaps_[i].y, leader.y)};
    }
  }
  ++attempt_;
}

}  // namespace cairo
