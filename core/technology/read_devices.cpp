#include <algorithm>

#include "core/technology/technology_keys.hpp"

namespace cairo::technology_keys {
namespace {

CutId cut(TomlTable& table, const std::string& key, const Technology& tech) {
  return static_cast<CutId>(table.choice(key, names_of(tech.cuts)));
}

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

void read_mos(TomlTable& table, const Technology& tech, DeviceType& type) {
  type.fingers_parameter = lower_case(table.text_or("fingers_parameter", "nf"));
  type.mos = {.p_channel = table.choice("channel", {"n", "p"}) == 1,
              .gate_extension = positive_length(table, "gate_extension", tech),
              .contact_to_gate = length(table, "contact_to_gate", tech),
              .min_column = length(table, "min_column", tech),
              .poly_to_diffusion = length(table, "poly_to_diffusion", tech),
              .gate_contact_to_diffusion = length(table, "gate_contact_to_diffusion", tech),
              .tap_space = length(table, "tap_space", tech),
              .tap_width = tech.even(positive_length(table, "tap_width", tech))};
  if (table.has("mismatch")) {
    const std::vector<double> area = table.numbers("mismatch", 2);
    const std::vector<double> distance =
        table.has("gradient") ? table.numbers("gradient", 2) : std::vector{0., 0.};
    type.mismatch = {area[0], area[1], distance[0], distance[1]};
  }
  if (type.mos.p_channel != (std::ranges::count(type.covers, tech.well, &Cover::layer) > 0)) {
    table.reject("covers", "must hold the well layer for a p channel, and only then");
  }
}

void read_resistor(TomlTable& table, const Technology& tech, DeviceType& type) {
  type.resistor = {.has_bulk = table.flag_or("bulk", true),
                   .body = layer(table, "body", tech),
                   .marker = layer(table, "marker", tech),
                   .contact = cut(table, "contact", tech),
                   .contact_offset = length(table, "contact_offset", tech),
                   .space = positive_length(table, "space", tech),
                   .tap_space = length(table, "tap_space", tech),
                   .sheet_ohms = positive(table, "sheet_ohms"),
                   .head_ohm_um = table.number("head_ohm_um"),
                   .width_loss = Length::from_um(table.number_or("width_loss", 0))};
  if (tech.cut(type.resistor.contact).lower != tech.poly)
    table.reject("contact", "must be a cut that stands on poly");
  if (type.resistor.width_loss >= type.min_width) table.reject("width_loss", "must be less than min_width");
}

void read_capacitor(TomlTable& table, const Technology& tech, DeviceType& type) {
  const CutId contact = cut(table, "contact", tech);
  type.capacitor = {.bottom = layer(table, "bottom", tech),
                    .plate = tech.cut(contact).lower,
                    .contact = contact,
                    .enclosure = length(table, "enclosure", tech),
                    .clearance = length(table, "clearance", tech),
                    .via_space = length(table, "via_space", tech),
                    .max_area = std::llround(table.number_or("max_area", 0) * 1e6),
                    .bottom_from_above = table.flag_or("bottom_from_above", false),
                    .may_be_covered = table.flag_or("may_be_covered", false),
                    .ff_per_um2 = positive(table, "ff_per_um2"),
                    .ff_per_um = table.number_or("ff_per_um", 0)};
  const int level = tech[type.capacitor.bottom].level;
  if (level < 1 || tech[tech.cut(contact).upper].level != level + 1) {
    table.reject("bottom", "must be the conductor just below the one that the contact rises to");
  }
}

DeviceType read_device(TomlTable& section, const std::string& name, DeviceKind kind, const Technology& tech) {
  TomlTable table = section.table(name);
  // `like` names an earlier entry, so the chain ends.
  std::vector<std::string> earlier = section.keys();
  for (std::string at = name; section.table(at).has("like");) {
    earlier.erase(std::ranges::find(earlier, at), earlier.end());
    at = earlier[section.table(at).choice("like", earlier)];
    table.inherit(section.table(at).raw());
  }
  table.has("like");

  DeviceType type{.kind = kind, .name = name, .model = section.table(name).text("model")};
  table.has("model");
  type.prefix = "XMRC"[table.has("prefix") ? table.choice("prefix", {"X", "M", "R", "C"}) : 0];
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
  if (kind == DeviceKind::mos) read_mos(table, tech, type);
  if (kind == DeviceKind::resistor) read_resistor(table, tech, type);
  if (kind == DeviceKind::capacitor) read_capacitor(table, tech, type);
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

}  // namespace

void read_devices(TomlTable& root, Technology& tech) {
  for (const auto& [key, kind] : {std::pair{"mos", DeviceKind::mos},
                                  {"resistor", DeviceKind::resistor},
                                  {"capacitor", DeviceKind::capacitor}}) {
    TomlTable section = root.table(key);
    for (const std::string& name : section.keys())
      tech.devices.push_back(read_device(section, name, kind, tech));
  }
  read_generic_names(root.table("generic"), tech);
}

}  // namespace cairo::technology_keys
