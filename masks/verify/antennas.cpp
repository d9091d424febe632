#include "core/text/diagnostic.hpp"
#include "masks/verify/connectivity.hpp"

namespace cairo {

/// Gates that are joined at one level, with all that loads or protects them there.
struct Connectivity::Antenna {
  std::vector<size_t> gates;
  double gate_um2 = 0;
  std::vector<Box> diodes;
  std::vector<Box> boxes;
  Area cuts = 0;
};

/// While a layer is etched, only it and the layers below are there to lead its charge away. The same holds
/// for the cuts that stand on it.
void Connectivity::check_antennas() {
  Links links = links_[0];
  std::vector<double> by_metal(gates_.size());
  std::vector<double> by_cuts(gates_.size());
  for (size_t level = 1; level < tech_.stack.size(); ++level) {
    const LayerId id = tech_.stack[level];
    links.insert(links.end(), links_[level].begin(), links_[level].end());
    if (conductor(id).size() == 0) continue;
    const bool adds_up = tech_.antennas_add_up_at(id);
    const CutId cut = tech_.cut_above(id);
    for (const auto& [number, antenna] : antennas_on(id, connected_components(node_count_, links))) {
      // Summing the boxes overcounts where they overlap, so the union is needed only near the limit.
      double load = 0;
      for (const Box& box : antenna.boxes) load += tech_.antenna_load(id, box);
      if (load / antenna.gate_um2 > tech_.antenna_limit(id, 0) / 10)
        load = tech_.antenna_load(id, antenna.boxes);
      check_ratio(antenna, id, load, adds_up, by_metal);
      if (cut != no_cut)
        check_ratio(antenna, tech_.cut(cut).layer, static_cast<double>(antenna.cuts) / 1e6, adds_up, by_cuts);
    }
  }
}

std::map<size_t, Connectivity::Antenna> Connectivity::antennas_on(
    LayerId id, const std::vector<size_t>& component) const {
  std::map<size_t, Antenna> antennas;
  for (size_t i = 0; i < gates_.size(); ++i) {
    if (gates_.sources[i].is_fixed) continue;
    std::optional<size_t> poly;
    conductor(tech_.poly).boxes.touching(Box::at(gates_.boxes[i].centre()), [&](size_t j) { poly = j; });
    if (!poly) continue;
    Antenna& antenna = antennas[component[node(tech_.poly, *poly)]];
    antenna.gate_um2 += static_cast<double>(gates_.boxes[i].area()) / 1e6;
    antenna.gates.push_back(i);
  }
  const LayerId implant = tech_.antenna_diode_implant;
  for (const LayerId diode : {tech_.diffusion, tech_.tap}) {
    for (size_t i = 0; i < conductor(diode).size(); ++i) {
      const Box& box = conductor(diode).boxes[i];
      const auto found = antennas.find(component[node(diode, i)]);
      if (found != antennas.end() && (implant == no_layer || masks_.layer(implant).boxes.covers(box)))
        found->second.diodes.push_back(box);
    }
  }
  for (size_t i = 0; i < conductor(id).size(); ++i) {
    const auto found = antennas.find(component[node(id, i)]);
    if (found == antennas.end()) continue;
    found->second.boxes.push_back(conductor(id).boxes[i]);
    found->second.cuts += cut_area_[node(id, i)];
  }
  std::erase_if(antennas, [](const auto& entry) { return entry.second.boxes.empty(); });
  return antennas;
}

/// `carried` holds, at each gate, the ratio that the layers below have added up to.
void Connectivity::check_ratio(const Antenna& antenna, LayerId id, double load, bool adds_up,
                               std::vector<double>& carried) {
  size_t worst = antenna.gates[0];
  for (const size_t gate : antenna.gates) {
    carried[gate] = (adds_up ? carried[gate] : 0) + load / antenna.gate_um2;
    if (carried[gate] > carried[worst]) worst = gate;
  }
  if (carried[worst] <= tech_.antenna_limit(id, 0)) return;
  const double limit = tech_.antenna_limit(id, static_cast<double>(union_area(antenna.diodes)) / 1e6);
  if (carried[worst] <= limit) return;
  masks_.report("antenna",
                fmt::format("{} on this gate has an antenna ratio of {:.0f}, above {:g}", tech_[id].name,
                            carried[worst], limit),
                gates_.boxes[worst], gates_.sources[worst].origin);
}

}  // namespace cairo
