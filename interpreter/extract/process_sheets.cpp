#include "interpreter/extract/process_sheets.hpp"

#include <algorithm>

namespace cairo {

ProcessSheets::ProcessSheets(const Technology& tech)
    : stack{.dielectrics = tech.dielectrics}, of_layer(tech.layers.size(), -1) {
  const auto add = [&](Sheet sheet) {
    // The model measures in spaces, and a file need not state one.
    constexpr Length least_space = 10;
    if (sheet.kind != Sheet::Kind::well) sheet.space = max(sheet.space, least_space);
    stack.sheets.push_back(sheet);
    return stack.sheets.size() - 1;
  };
  const auto top_of = [&](LayerId id) { return tech[id].height_um + tech[id].thickness_um; };
  const auto add_layer = [&](LayerId id, Sheet::Kind kind) {
    if (id == no_layer || of_layer[id] >= 0) return;
    layers.push_back(id);
    of_layer[id] =
        static_cast<int>(add({kind, tech[id].height_um, top_of(id), tech[id].space, tech[id].coat}));
  };
  layers.push_back(tech.well);
  of_layer[tech.well] = static_cast<int>(add({Sheet::Kind::well}));
  if (tech.isolation.p_well != no_layer) of_layer[tech.isolation.p_well] = of_layer[tech.well];
  for (const LayerId id : tech.stack)
    add_layer(id, id == tech.diffusion ? Sheet::Kind::diffusion : Sheet::Kind::wire);
  of_layer[tech.tap] = of_layer[tech.diffusion];
  for (const DeviceType& type : tech.devices) add_layer(type.capacitor.plate, Sheet::Kind::plate);

  for (const Cut& cut : tech.cuts) {
    const Sheet sheet{Sheet::Kind::cut, top_of(cut.lower), tech[cut.upper].height_um, cut.array_space};
    const auto known = std::ranges::find_if(stack.sheets, [&](const Sheet& other) {
      return other.kind == sheet.kind && other.bottom_um == sheet.bottom_um && other.top_um == sheet.top_um;
    });
    of_cut.push_back(known == stack.sheets.end() ? add(sheet)
                                                 : static_cast<size_t>(known - stack.sheets.begin()));
  }
}

}  // namespace cairo
