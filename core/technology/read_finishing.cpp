#include <algorithm>

#include "core/technology/technology_keys.hpp"

namespace cairo::technology_keys {
namespace {

DensityRule density_rule(TomlTable& table, const Technology& tech) {
  constexpr int most_steps = 20;
  const std::vector<double> percent = table.numbers("percent", 2);
  if (percent[0] >= percent[1] || percent[1] > 100)
    table.reject("percent", "must be [least, most], up to 100");
  DensityRule rule{percent[0] / 100, percent[1] / 100};
  if (table.has("window")) {
    rule.window = positive_length(table, "window", tech);
    rule.step = positive_length(table, "step", tech);
    if (rule.step > rule.window || most_steps * rule.step < rule.window)
      table.reject("step", "must be from a twentieth of the window to all of it");
  }
  table.finish();
  return rule;
}

GdsLayer unused_gds_layer(TomlTable& table, const std::string& key, const Technology& tech) {
  const GdsLayer gds = gds_layer(table, key);
  if (std::ranges::any_of(tech.layers, [&](const Layer& layer) {
        return layer.gds == gds || (layer.fill && layer.fill->gds == gds) ||
               (layer.slots && layer.slots->gds == gds);
      }))
    table.reject(key, "is used by another layer");
  return gds;
}

FillPattern fill_pattern(TomlTable table, const GdsLayer& gds, const Layer& layer, const Technology& tech) {
  FillPattern fill{.gds = gds,
                   .space = length(table, "space", tech),
                   .stagger = length_or(table, "stagger", 0, tech),
                   .clearance = length(table, "clearance", tech),
                   .to_next_layers = length_or(table, "to_next_layers", 0, tech),
                   .to_plates = length_or(table, "to_plates", 0, tech)};
  for (const double size : table.number_list("sizes"))
    fill.sizes.push_back(on_grid(table, "sizes", size, tech));
  std::ranges::sort(fill.sizes, std::greater());
  if (fill.sizes.empty() || fill.sizes.back() < layer.width ||
      fill.sizes.back().nm() * fill.sizes.back().nm() < layer.area)
    table.reject("sizes", "must list squares that have the layer's least width and area");
  if (fill.space < layer.clearance(fill.sizes[0])) table.reject("space", "is less than the layer needs");
  table.finish();
  return fill;
}

SlotPattern slot_pattern(TomlTable table, const GdsLayer& gds, const Technology& tech) {
  const auto size = [&](const char* key) { return positive_length(table, key, tech); };
  const SlotPattern slots{gds,           size("widest"), size("width"),  size("shortest"), size("longest"),
                          size("space"), size("gap"),    size("margin"), size("to_cuts"),  size("to_plates")};
  if (slots.longest < slots.shortest) table.reject("longest", "must not be less than 'shortest'");
  table.finish();
  return slots;
}

}  // namespace

void read_finishing(TomlTable finishing, Technology& tech) {
  for (const std::string& name : finishing.keys()) {
    const LayerId id = tech.find_layer(name);
    if (id == no_layer || tech[id].level <= tech[tech.poly].level)
      finishing.reject(name, "is no conductor above poly");
    TomlTable table = finishing.table(name);
    if (table.has("like")) {
      const std::vector<std::string> names = finishing.keys();
      table.inherit(finishing.table(names[table.choice("like", names)]).raw());
    }
    Layer& layer = tech.layers[id];
    for (TomlTable& rule : table.tables("density")) layer.density.push_back(density_rule(rule, tech));
    if (table.has("fill"))
      layer.fill = fill_pattern(table.table("fill"), unused_gds_layer(table, "fill_gds", tech), layer, tech);
    if (table.has("slots"))
      layer.slots = slot_pattern(table.table("slots"), unused_gds_layer(table, "slot_gds", tech), tech);
    table.finish();
  }
}

}  // namespace cairo::technology_keys
