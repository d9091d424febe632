// The keys that only the field solver and the corners need. Each is optional.
#include <string>
#include <vector>

#include "core/technology/technology_keys.hpp"

namespace cairo::technology_keys {
namespace {

double top_of(const Layer& layer) { return layer.height_um + layer.thickness_um; }

void read_dielectrics(TomlTable& stack, Technology& tech) {
  for (TomlTable& table : stack.tables("dielectrics")) {
    const Dielectric layer{table.number("bottom"), positive(table, "permittivity")};
    if (tech.dielectrics.empty() && layer.bottom_um != 0)
      table.reject("bottom", "must be 0 in the first layer");
    if (!tech.dielectrics.empty() && layer.bottom_um < tech.dielectrics.back().bottom_um + 1e-3)
      table.reject("bottom", "must be at least 0.001 above that of the layer before");
    table.finish();
    tech.dielectrics.push_back(layer);
  }
  if (!tech.dielectrics.empty()) return;
  // Each conductor's own permittivity then holds from its underside to the next one's.
  for (size_t level = 1; level < tech.stack.size(); ++level) {
    const Layer& conductor = tech[tech.stack[level]];
    if (level == 1 || conductor.height_um > tech.dielectrics.back().bottom_um)
      tech.dielectrics.push_back({level == 1 ? 0 : conductor.height_um, conductor.permittivity});
  }
}

void read_coats(TomlTable coats, Technology& tech) {
  for (size_t level = 1; level < tech.stack.size(); ++level) {
    Layer& conductor = tech.layers[tech.stack[level]];
    if (!coats.has(conductor.name)) continue;
    TomlTable table = coats.table(conductor.name);
    conductor.coat = {positive(table, "permittivity"), table.number_or("top", 0), table.number_or("side", 0)};
    if (2 * conductor.coat.side_um >= conductor.space.um())
      table.reject("side", "must be less than half the layer's space");
    if (level + 1 < tech.stack.size() && conductor.coat.top_um > 0 &&
        top_of(conductor) + conductor.coat.top_um >= tech[tech.stack[level + 1]].height_um)
      table.reject("top", "must end below the next conductor");
    table.finish();
  }
  coats.finish();
}

void read_plates(TomlTable plates, Technology& tech) {
  for (const DeviceType& type : tech.devices) {
    if (type.capacitor.plate == no_layer || tech[type.capacitor.plate].level >= 0) continue;
    Layer& plate = tech.layers[type.capacitor.plate];
    const double floor = top_of(tech[type.capacitor.bottom]);
    const double room = tech[tech.cut(type.capacitor.contact).upper].height_um - floor;
    TomlTable table = plates.table(plate.name);
    // The defaults are about the shares that the known processes have.
    plate.height_um = floor + (table.has("gap") ? positive(table, "gap") : 0.05 * room);
    plate.thickness_um = table.has("thickness") ? positive(table, "thickness") : 0.2 * room;
    if (plates.has(plate.name) && top_of(plate) >= floor + room)
      plates.reject(plate.name, "must end below the conductor that contacts it");
    table.finish();
  }
  plates.finish();
}

}  // namespace

void read_stack(TomlTable stack, Technology& tech) {
  read_dielectrics(stack, tech);
  read_coats(stack.table("coats"), tech);
  read_plates(stack.table("plates"), tech);
  // Diffusion rises through the field oxide to just under the gates, whose own oxide the models hold.
  constexpr double gate_oxide_share = 0.015;
  tech.layers[tech.diffusion].thickness_um = tech.layers[tech.tap].thickness_um =
      (1 - gate_oxide_share) * tech[tech.poly].height_um;
  stack.finish();
}

void read_corners(TomlTable corners, Technology& tech) {
  for (const std::string& name : corners.keys()) {
    TomlTable table = corners.table(name);
    ProcessCorner corner =
        table.has("like") ? tech.corners[table.choice("like", names_of(tech.corners))] : ProcessCorner();
    corner.name = name;
    TomlTable sheets = table.table("sheet_ohms");
    for (size_t level = 1; level < tech.stack.size(); ++level) {
      const LayerId id = tech.stack[level];
      if (sheets.has(tech[id].name)) corner.sheet_ohms[id] = positive(sheets, tech[id].name);
    }
    TomlTable cuts = table.table("cut_ohms");
    for (const CutId id : tech.cuts.ids()) {
      if (cuts.has(tech.cut(id).name)) corner.cut_ohms[id] = positive(cuts, tech.cut(id).name);
    }
    if (table.has("capacitance")) corner.capacitance_factor = positive(table, "capacitance");
    sheets.finish();
    cuts.finish();
    table.finish();
    tech.corners.push_back(corner);
  }
}

}  // namespace cairo::technology_keys
