#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "core/technology/wire_sizes.hpp"
#include "interpreter/extract/conductors.hpp"

namespace cairo {
namespace {

/// The far side of this junction is a supply, so it counts with those to the substrate.
void add_isolation_junctions(const FlatLayout& flat, const Isolation& isolation, Parasitics& nets) {
  for (const Occurrence& occurrence : flat.occurrences) {
    if (!occurrence.cell->devices.empty()) continue;
    for (const Shape& shape : occurrence.cell->shapes) {
      if (shape.layer != isolation.p_well || shape.net == no_net) continue;
      nets[occurrence.flat(shape.net)].well_ff +=
          isolation.junction_af_per_um2 * static_cast<double>(shape.box.area()) / 1e9;
    }
  }
}

/// A well diode or a bipolar transistor has its n-well's junction to the substrate in its own model.
bool models_its_well(const Cell& cell) {
  if (cell.devices.empty()) return false;
  const auto ties = [&](Bulk bulk) {
    return std::ranges::count(cell.devices[0].type->terminals, bulk, &TerminalType::bulk) > 0;
  };
  return ties(Bulk::n_well) && ties(Bulk::substrate);
}

void add_well_junctions(const Conductors::Sheet& wells, const FlatLayout& flat, const Layer& layer,
                        Parasitics& nets) {
  std::map<NetId, std::vector<Box>> by_net;
  for (size_t i = 0; i < wells.pieces.size(); ++i) {
    if (wells.pieces[i].net != no_net && !models_its_well(*flat.occurrences[wells.pieces[i].occurrence].cell))
      by_net[wells.pieces[i].net].push_back(wells.boxes[i]);
  }
  for (const auto& [net, boxes] : by_net) {
    double attofarads = layer.substrate.area_af * static_cast<double>(union_area(boxes)) / 1e6;
    if (layer.substrate.down_af > 0) attofarads += layer.substrate.down_af * union_perimeter(boxes).um();
    nets[net].well_ff = attofarads / 1e3;
  }
}

/// Any strap, wire or via between devices may have to carry its net's whole current.
void add_current_limits(const FlatLayout& flat, const Technology& tech, Parasitics& nets) {
  for (const Occurrence& occurrence : flat.occurrences) {
    const auto limit = [&](NetId net, double amps) {
      double& known = nets[occurrence.flat(net)].amps_limit;
      known = std::min(known, amps);
    };
    const Cell& cell = *occurrence.cell;
    for (const Wire& wire : cell.wires) limit(wire.net, current_limit(tech[wire.layer], wire.width));
    for (const Connector& connector : cell.connectors) {
      if (!cell.is_module)
        limit(connector.net,
              current_limit(tech[connector.patches[0].layer], connector.patches[0].box.thickness()));
    }
    for (size_t i = 0; cell.is_module && i < cell.vias.size(); ++i) {
      const Via& via = cell.vias[i];
      limit(via.net,
            current_limit(tech.cut(via.cut), CutArray(tech.cut(via.cut), via.field, tech.grid).count()));
    }
  }
}

}  // namespace

Conductors::Conductors(const FlatLayout& flat, const Technology& tech, const ByNet<bool>* only)
    : sheet_of_(tech.layers.size(), -1) {
  const auto add_sheet = [&](LayerId layer, int level, bool is_wiring) {
    if (sheet_of_[layer] >= 0) return;
    sheet_of_[layer] = static_cast<int>(sheets_.size());
    sheets_.push_back({layer, level, is_wiring});
  };
  add_sheet(tech.well, -1, false);
  for (const LayerId layer : tech.stack) {
    add_sheet(layer, tech[layer].level, layer != tech.diffusion);
    for (const DeviceType& type : tech.devices) {
      if (type.capacitor.bottom == layer) add_sheet(type.capacitor.plate, tech[layer].level, false);
    }
  }
  sheet_of_[tech.tap] = sheet_of_[tech.diffusion];

  std::vector<std::vector<Box>> boxes(sheets_.size());
  for (const OccurrenceId index : flat.occurrences.ids()) {
    flat.occurrences[index].each_shape([&](const Shape& shape, const Location&) {
      const int sheet = sheet_of_[shape.layer];
      if (sheet < 0 || shape.role == Role::channel) return;
      if (only != nullptr && (shape.net == no_net || !(*only)[shape.net])) return;
      sheets_[static_cast<size_t>(sheet)].pieces.push_back({shape.net, shape.role, index});
      boxes[static_cast<size_t>(sheet)].push_back(shape.box);
    });
  }
  for (size_t i = 0; i < sheets_.size(); ++i) sheets_[i].boxes = BoxIndex(std::move(boxes[i]));
}

void Conductors::add_load(LayerId layer, const Box& box, NetId net, float attofarads) {
  has_loads_ = true;
  Sheet& sheet = sheets_[sheet_of(layer)];
  boost::container::small_vector<std::pair<size_t, float>, 8> areas;
  float sum = 0;
  sheet.boxes.touching(box, [&](size_t i) {
    if (sheet.pieces[i].net == net && sheet.boxes[i].overlaps(box))
      sum += areas.emplace_back(i, static_cast<float>(sheet.boxes[i].common(box).area())).second;
  });
  for (const auto& [i, area] : areas) sheet.pieces[i].load_af += attofarads * area / sum;
}

Parasitics extract(const FlatLayout& flat, const Technology& tech, NetId substrate) {
  Parasitics nets(flat.nets.size());
  Conductors conductors(flat, tech);
  CapacitanceMatrix matrix(nets, substrate);
  if (tech.fit) {
    add_fitted_capacitances(conductors, flat, tech, substrate, matrix);
  } else {
    add_capacitances(conductors, tech, matrix);
    add_contact_walls(conductors, flat, tech, matrix);
  }
  matrix.close();
  add_well_junctions(conductors.sheets()[conductors.sheet_of(tech.well)], flat, tech[tech.well], nets);
  add_isolation_junctions(flat, tech.isolation, nets);
  add_resistances(conductors, flat, tech, nets);
  add_current_limits(flat, tech, nets);
  return nets;
}

}  // namespace cairo
