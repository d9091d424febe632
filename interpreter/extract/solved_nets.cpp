#include "interpreter/extract/solved_nets.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cairo {

void adopt_solution(const std::vector<SolvedConductor>& solution, Parasitics& nets) {
  for (const SolvedConductor& solved : solution) {
    NetParasitics& net = nets[NetId(solved.conductor)];
    net.ground_ff = solved.ground_ff;
    net.coupling_ff.clear();
    net.field_error = solved.error;
  }
  for (NetParasitics& net : nets)
    std::erase_if(net.coupling_ff,
                  [&](const auto& entry) { return nets[entry.first].field_error.has_value(); });
  for (const SolvedConductor& solved : solution) {
    const NetId own(solved.conductor);
    for (const auto& [other, femtofarads] : solved.coupling_ff) {
      nets[own].coupling_ff.emplace_back(other, femtofarads);
      if (!nets[NetId(other)].field_error) nets[NetId(other)].coupling_ff.emplace_back(own, femtofarads);
    }
  }
  for (NetParasitics& net : nets) std::ranges::sort(net.coupling_ff);
}

Diagnostics shortfalls_of(const std::vector<SolvedConductor>& solution, const FieldGoal& goal,
                          const ByNet<std::string>& names) {
  Diagnostics warnings;
  const auto worst = std::ranges::max_element(solution, {}, &SolvedConductor::error);
  const auto count = std::ranges::count_if(solution, [&](const auto& net) { return net.error > goal.error; });
  if (count > 0) {
    warnings.push_back(
        {Code::field_stopped_short,
         {},
         fmt::format(
             "the field solver stops short of {:g}% on {} net(s); the worst is '{}', at {:.3g}% after {} "
             "samples",
             100 * goal.error, count, names[NetId(worst->conductor)], 100 * worst->error, worst->samples)});
  }
  for (const SolvedConductor& solved : solution) {
    if (!solved.is_shorted) continue;
    warnings.push_back(
        {Code::field_stopped_short,
         {},
         fmt::format("'{}' touches another conductor, and the field round that place is missing",
                     names[NetId(solved.conductor)]),
         "look for a short, or for heights in the technology that overlap"});
  }
  return warnings;
}

}  // namespace cairo
