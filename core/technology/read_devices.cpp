#include <algorithm>

#include "core/technology/device_class.hpp"
#include "core/technology/technology_keys.hpp"

namespace cairo::technology_keys {
namespace {

void read_covers(TomlTable& table, const std::string& key, const Technology& tech, DeviceType& type) {
  const std::vector<std::string> parts{"diffusion", "taps", "gate_contacts", "array",
                                       "all",       "body", "bodies",        "heads"};
  for (TomlTable& cover : table.tables(key)) {
    const std::vector<double> by = cover.numbers("by", 2);
    type.covers.push_back({layer(cover, "layer", tech), static_cast<Part>(cover.choice("around", parts)),
                           on_grid(cover, "by", by[0], tech), on_grid(cover, "by", by[1], tech)});
    cover.finish();
  }
}

DeviceType read_device(TomlTable& section, const std::string& name, const DeviceClass& device_class,
                       const Technology& tech) {
  TomlTable table = section.table(name);
  // `like` names an earlier entry, so the chain ends.
  std::vector<std::string> earlier = section.keys();
  for (std::string at = name; section.table(at).has("like");) {
    earlier.erase(std::ranges::find(earlier, at), earlier.end());
    at = earlier[section.table(at).choice("like", earlier)];
    table.inherit(section.table(at).raw());
  }
  table.has("like");

  DeviceType type{.kind = device_class.kind,
                  .device_class = &device_class,
                  .name = name,
                  .model = section.table(name).text("model")};
  table.has("model");
  type.recognised_as = section.table(name).text_or("recognised_as", type.model);
  table.has("recognised_as");
  type.cdl_model = section.table(name).text_or("cdl_model", type.model);
  table.has("cdl_model");
  type.cdl_model_in_deep_well = type.cdl_model + table.text_or("cdl_deep_well_suffix", "");
  type.prefix = "XMRCDQ"[table.has("prefix") ? table.choice("prefix", {"X", "M", "R", "C", "D", "Q"}) : 0];
  type.width_parameter = lower_case(table.text_or("width_parameter", "w"));
  type.length_parameter = lower_case(table.text_or("length_parameter", "l"));
  type.min_width = positive_length(table, "min_width", tech);
  type.min_length = positive_length(table, "min_length", tech);
  TomlTable aliases = section.table(name).table("aliases");
  table.has("aliases");
  for (const std::string& alias : aliases.keys())
    type.aliases.emplace_back(alias, length(aliases, alias, tech));
  read_covers(table, "covers", tech, type);
  read_covers(table, "more_covers", tech, type);
  device_class.read_facts(table, tech, type);
  table.finish();
  return type;
}

void read_generic_names(TomlTable generic, Technology& tech) {
  for (const auto& [name, kind] : {std::pair{"nmos", DeviceKind::mos},
                                   {"pmos", DeviceKind::mos},
                                   {"resistor", DeviceKind::resistor},
                                   {"capacitor", DeviceKind::capacitor}}) {
    if (kind != DeviceKind::mos && !generic.has(name)) continue;
    const size_t index = generic.choice(name, names_of(tech.devices));
    const DeviceType& type = tech.devices[index];
    if (type.kind != kind || type.mos.p_channel != (std::string_view(name) == "pmos")) {
      generic.reject(name, "names a device of another kind");
    }
    tech.generic_devices[name] = index;
  }
  generic.finish();
}

void read_finger_drift(TomlTable table, Technology& tech) {
  for (const std::string& name : table.keys()) {
    if (name == "widths") continue;
    const std::vector<double>& widths = tech.finger_widths = table.number_list("widths");
    if (widths.size() < 2 || widths[0] <= 0 ||
        std::ranges::adjacent_find(widths, std::greater_equal()) != widths.end())
      table.reject("widths", "must be two or more widths that rise");
    const auto type = std::ranges::find(tech.devices, name, &DeviceType::name);
    if (type == tech.devices.end() || type->kind != DeviceKind::mos)
      table.reject(name, "is not a transistor");
    for (TomlTable& row : table.tables(name)) {
      type->mos.drift.push_back(
          {positive_length(row, "length", tech), row.numbers("percent", widths.size())});
      row.finish();
    }
    std::ranges::sort(type->mos.drift, {}, &FingerDrift::length);
  }
}

}  // namespace

void read_devices(TomlTable& root, const std::vector<const DeviceClass*>& classes, Technology& tech) {
  for (const DeviceClass* device_class : classes) {
    TomlTable section = root.table(device_class->section);
    for (const std::string& name : section.keys())
      tech.devices.push_back(read_device(section, name, *device_class, tech));
  }
  read_generic_names(root.table("generic"), tech);
  read_finger_drift(root.table("finger_drift"), tech);
}

}  // namespace cairo::technology_keys
