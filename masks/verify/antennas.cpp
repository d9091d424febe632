#include "core/text/diagnostic.hpp"
#include "masks/verify/connectivity.hpp"

namespace cairo {

/// While a layer is etched, only it and the layers below are there to lead its charge away.
void Connectivity::check_antennas() {
  Links links = links_[0];
  std::vector<double> carried(gates_.size());
  for (int level = 1; level < static_cast<int>(tech_.stack.size()); ++level) {
    const LayerId id = tech_.stack[static_cast<size_t>(level)];
    links.insert(links.end(), links_[static_cast<size_t>(level)].begin(),
                 links_[static_cast<size_t>(level)].end());
    if (conductor(id).size() > 0 && tech_[id].antenna_ratio > 0)
      check_antenna(level, connected_components(node_count_, links), carried);
  }
}

/// `carried` holds, at each gate, the ratio that the layers below have added up to.
void Connectivity::check_antenna(int level, const std::vector<size_t>& component,
                                 std::vector<double>& carried) {
  const LayerId id = tech_.stack[static_cast<size_t>(level)];
  const Layer& layer = tech_[id];
  const Plane& plane = conductor(id);
  struct Island {
    double gate_um2 = 0;
    std::vector<Box> diodes;
    std::vector<size_t> gates;
    std::vector<Box> boxes;
  };
  std::map<size_t, Island> islands;
  for (size_t i = 0; i < gates_.size(); ++i) {
    if (gates_.sources[i].is_fixed) continue;
    std::optional<size_t> poly;
    conductor(tech_.poly).boxes.touching(Box::at(gates_.boxes[i].centre()), [&](size_t j) { poly = j; });
    if (!poly) continue;
    Island& island = islands[component[node(tech_.poly, *poly)]];
    island.gate_um2 += static_cast<double>(gates_.boxes[i].area()) / 1e6;
    island.gates.push_back(i);
  }
  for (const LayerId diode : {tech_.diffusion, tech_.tap}) {
    for (size_t i = 0; i < conductor(diode).size(); ++i) {
      if (const auto found = islands.find(component[node(diode, i)]); found != islands.end())
        found->second.diodes.push_back(conductor(diode).boxes[i]);
    }
  }
  for (size_t i = 0; i < plane.size(); ++i) {
    if (const auto found = islands.find(component[node(id, i)]); found != islands.end())
      found->second.boxes.push_back(plane.boxes[i]);
  }

  const bool by_sidewall = tech_.antenna_measure == AntennaMeasure::sidewall;
  const bool cumulative = tech_.antenna_measure == AntennaMeasure::cumulative_area && id != tech_.poly;
  for (const auto& [number, island] : islands) {
    double limit = layer.antenna_limit(!island.diodes.empty());
    if (limit == 0 || island.boxes.empty()) continue;
    // Summing the boxes overcounts where they overlap, so the union is needed only near the limit.
    double measure = 0;
    for (const Box& box : island.boxes) measure += tech_.antenna_load(id, box);
    if (measure / island.gate_um2 > limit / 10) {
      measure = by_sidewall ? union_perimeter(island.boxes).um() * layer.thickness_um
                            : static_cast<double>(union_area(island.boxes)) / 1e6;
    }
    size_t worst = island.gates[0];
    for (const size_t gate : island.gates) {
      carried[gate] = (cumulative && level > 2 ? carried[gate] : 0) + measure / island.gate_um2;
      if (carried[gate] > carried[worst]) worst = gate;
    }
    if (carried[worst] > limit && !island.diodes.empty()) {
      const auto [base, per_um2] = layer.antenna_ratio_by_diode_area;
      const double by_area = base + per_um2 * static_cast<double>(union_area(island.diodes)) / 1e6;
      limit = std::max(limit, std::min(by_area, layer.most_antenna_ratio));
    }
    if (carried[worst] <= limit) continue;
    masks_.report("antenna",
                  fmt::format("{} on this gate has an antenna ratio of {:.0f}, above {:g}", layer.name,
                              carried[worst], limit),
                  gates_.boxes[worst], gates_.sources[worst].origin);
  }
}

}  // namespace cairo
