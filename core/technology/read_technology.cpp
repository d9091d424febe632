#include "core/technology/read_technology.hpp"

#include <algorithm>

#include "core/technology/technology_keys.hpp"
#include "core/text/diagnostic.hpp"

namespace cairo {
namespace {

using namespace technology_keys;

constexpr int format_version = 1;
constexpr size_t most_layers = 64;

Layer& editable(Technology& tech, LayerId id) { return tech.layers[id]; }

void read_layers(TomlTable layers, Technology& tech) {
  for (const std::string& name : layers.keys()) {
    TomlTable table = layers.table(name);
    Layer layer{.name = name, .gds = gds_layer(table, "gds")};
    if (tech.layers.size() == most_layers) layers.reject(name, "is one layer too many; the limit is 64");
    layer.text = table.text_or("text", "");
    for (const Layer& other : tech.layers) {
      const bool differs_in_text = !layer.text.empty() && !other.text.empty() && layer.text != other.text;
      if (other.gds == layer.gds && !differs_in_text) table.reject("gds", "is used by another layer");
    }
    if (table.has("label")) layer.label = gds_layer(table, "label");
    if (table.has("pin")) layer.pin = gds_layer(table, "pin");
    layer.colour = table.text_or("colour", "");
    layer.lef_name = table.text_or("lef", name);
    layer.width = length_or(table, "width", 0, tech);
    layer.space = length_or(table, "space", 0, tech);
    layer.field_space = length_or(table, "field_space", 0, tech);
    layer.space_between_nets = length_or(table, "space_between_nets", layer.space, tech);
    layer.area = std::llround(table.number_or("area", 0) * 1e6);
    for (TomlTable& wide : table.tables("wide")) {
      layer.wide.push_back({length(wide, "width", tech), length(wide, "space", tech),
                            length_or(wide, "run", 0, tech), wide.flag_or("attached", false)});
      wide.finish();
    }
    table.finish();
    tech.regions.push_back({name, {LayerId(tech.layers.size())}, {}});
    tech.layers.push_back(std::move(layer));
  }
}

void read_roles(TomlTable roles, Technology& tech) {
  tech.well = layer(roles, "well", tech);
  tech.diffusion = layer(roles, "diffusion", tech);
  tech.tap = layer(roles, "tap", tech);
  tech.stack = {tech.diffusion};
  for (const size_t position : roles.choices("conductors", names_of(tech.layers))) {
    const LayerId id(position);
    Layer& conductor = tech.layers[id];
    if (conductor.level >= 0) roles.reject("conductors", "lists '" + conductor.name + "' twice");
    if (conductor.width <= 0 || conductor.space <= 0)
      roles.reject("conductors", "lists '" + conductor.name + "', which lacks a width or a space");
    conductor.level = static_cast<int>(tech.stack.size());
    tech.stack.push_back(id);
    if (conductor.name == fmt::format("m{}", tech.metals.size() + 1)) tech.metals.push_back(id);
  }
  if (tech.metals.size() < 3 || tech[tech.stack[1]].name != "poly" ||
      tech.stack.back() != tech.metals.back()) {
    roles.reject("conductors", "must start with poly and end with m1, m2, m3 and any further metals");
  }
  for (const LayerId metal : tech.metals) {
    if (!tech[metal].label)
      roles.reject("conductors", "lists '" + tech[metal].name + "', which lacks a label layer");
  }
  editable(tech, tech.diffusion).level = editable(tech, tech.tap).level = 0;
  tech.poly = tech.stack[1];
  tech.top_routing_metal = tech.metal_number(layer(roles, "top_routing", tech));
  if (tech.top_routing_metal < 3) roles.reject("top_routing", "must be m3 or a higher metal");
  if (roles.has("boundary")) tech.boundary = gds_layer(roles, "boundary");
  roles.finish();
}

Enclosure enclosure(TomlTable& table, const std::string& key, const Technology& tech) {
  const std::vector<double> pair = table.numbers(key, 2);
  if (pair[1] < pair[0]) table.reject(key, "must be [side, end], with the end no smaller");
  return {on_grid(table, key, pair[0], tech), on_grid(table, key, pair[1], tech)};
}

void read_antenna_ratios(TomlTable& table, Layer& own) {
  own.antenna_ratio = table.number_or("antenna", 0);
  own.antenna_ratio_with_diode = table.number_or("antenna_with_diode", 0);
  if (table.has("antenna_by_diode_area")) {
    const std::vector<double> line = table.numbers("antenna_by_diode_area", 2);
    own.antenna_ratio_by_diode_area = {line[0], line[1]};
    own.most_antenna_ratio = table.number_or("antenna_at_most", own.most_antenna_ratio);
  }
}

void read_cuts(TomlTable cuts, Technology& tech) {
  for (const std::string& name : cuts.keys()) {
    TomlTable table = cuts.table(name);
    Cut cut{name, layer(table, "layer", tech), layer(table, "lower", tech), layer(table, "upper", tech)};
    if (tech[cut.upper].level <= std::max(1, tech[cut.lower].level))
      table.reject("upper", "must be a conductor above poly and above 'lower'");
    cut.size = positive_length(table, "size", tech);
    if (tech.even(cut.size) != cut.size) table.reject("size", "must be an even number of grid steps");
    cut.length = max(cut.size, length_or(table, "length", 0, tech));
    cut.space = max(tech[cut.layer].space, length_or(table, "space", 0, tech));
    cut.array_space = max(cut.space, length_or(table, "array_space", 0, tech));
    cut.below = enclosure(table, "below", tech);
    cut.above = enclosure(table, "above", tech);
    cut.ohms = positive(table, "ohms");
    cut.milliamps = table.number_or("milliamps", 0);
    if (table.has("antenna")) read_antenna_ratios(table, editable(tech, cut.layer));
    table.finish();
    editable(tech, cut.layer).is_cut = true;
    tech.cuts.push_back(std::move(cut));
  }
  std::vector<LayerId> need_a_cut(tech.stack.begin(), tech.stack.end() - 1);
  need_a_cut.push_back(tech.tap);
  for (const LayerId id : need_a_cut) {
    const CutId cut = tech.cut_above(id);
    if (cut == no_cut || tech[tech.cut(cut).upper].level != std::max(2, tech[id].level + 1)) {
      cuts.reject("<name>", "is missing: no cut leads from '" + tech[id].name + "' to the next conductor");
    }
  }
}

void read_conductor(TomlTable table, const Technology& tech, Layer& conductor) {
  conductor.sheet_ohms = positive(table, "sheet_ohms");
  conductor.milliamps_per_um = table.number_or("milliamps_per_um", 0);
  conductor.thickness_um = positive(table, "thickness");
  conductor.height_um = positive(table, "height");
  conductor.permittivity = positive(table, "permittivity");
  const std::vector<double> substrate = table.numbers("substrate", 2);
  conductor.substrate = {substrate[0], substrate[1], 0};
  TomlTable over = table.table("over");
  for (int level = 0; level < conductor.level; ++level) {
    const std::string& lower = tech[tech.stack[static_cast<size_t>(level)]].name;
    // Diffusion has no edge that faces upwards, and poly over it is a gate.
    std::vector<double> values = conductor.level == 1 ? substrate : over.numbers(lower, level == 0 ? 2 : 3);
    values.resize(3);
    conductor.over.push_back({values[0], values[1], values[2]});
  }
  over.finish();
  read_antenna_ratios(table, conductor);
  table.finish();
}

void read_electrical(TomlTable electrical, Technology& tech) {
  tech.antenna_measure = static_cast<AntennaMeasure>(
      electrical.choice("antenna_measure", {"sidewall", "area", "cumulative_area"}));
  if (electrical.has("antenna_diode_implant"))
    tech.antenna_diode_implant = layer(electrical, "antenna_diode_implant", tech);
  tech.least_antenna_diode_um2 = electrical.number_or("antenna_diode_above", 0);
  const std::vector<double> well = electrical.numbers("well_junction", 2);
  editable(tech, tech.well).substrate = {well[0], well[1], 0};
  for (size_t level = 1; level < tech.stack.size(); ++level) {
    Layer& conductor = editable(tech, tech.stack[level]);
    read_conductor(electrical.table(conductor.name), tech, conductor);
  }
  electrical.has("antenna_diodes");  // Read once the devices are known.
  electrical.finish();
}

void read_antenna_diodes(TomlTable electrical, Technology& tech) {
  if (!electrical.has("antenna_diodes")) return;
  std::vector<std::string> models;
  models.reserve(tech.devices.size());
  for (const DeviceType& type : tech.devices) models.push_back(type.model);
  tech.antenna_diodes = electrical.choices("antenna_diodes", models);
  for (const size_t index : tech.antenna_diodes) {
    const DeviceType& type = tech.devices[index];
    if (type.kind != DeviceKind::other || type.terminals.size() != 2 ||
        std::ranges::count(type.terminals, Bulk::none, &TerminalType::bulk) != 1)
      electrical.reject("antenna_diodes",
                        "lists '" + type.model + "', which is no diode from a net to a bulk");
  }
}

void read_regions(TomlTable regions, Technology& tech) {
  const std::vector<std::string> layers = names_of(tech.layers);
  for (const std::string& name : regions.keys()) {
    TomlTable table = regions.table(name);
    Region region{.name = name};
    for (const size_t id : table.choices("all", layers)) region.all.push_back(LayerId(id));
    for (const size_t id : table.choices("none", layers)) region.none.push_back(LayerId(id));
    if (region.all.empty()) table.reject("all", "must list at least one layer");
    table.finish();
    tech.regions.push_back(std::move(region));
  }
}

std::vector<Rule> read_rules(TomlTable rules, const Technology& tech) {
  struct Form {
    Rule::Kind kind;
    const char* list;
    const char* second;
  };
  const std::vector<std::string> regions = names_of(tech.regions);
  std::vector<Rule> all;
  for (const Form& form :
       {Form{Rule::Kind::spacing, "spacing", "to"}, Form{Rule::Kind::enclosure, "enclosure", "by"},
        Form{Rule::Kind::reach, "reach", "from"}}) {
    for (TomlTable& table : rules.tables(form.list)) {
      all.push_back({form.kind, table.choice("of", regions), table.choice(form.second, regions),
                     length(table, "distance", tech), table.flag_or("spares_overlaps", false)});
      table.finish();
    }
  }
  rules.finish();
  return all;
}

void read_spice(TomlTable spice, Technology& tech) {
  tech.spice_unit = positive(spice, "unit");
  tech.width_is_per_finger = spice.choice("width", {"total", "per_finger"}) == 1;
  tech.widest_card = length_or(spice, "widest", 0, tech);
  tech.multipliers = spice.texts("multipliers");
  tech.ignored_parameters = spice.texts("ignored");
  tech.count_parameters = spice.texts("counts");
  tech.cdl_omits_shorted_devices = spice.flag_or("cdl_omits_shorted", false);
  tech.well_tap_models = spice.texts("well_taps");
  tech.substrate_tap_models = spice.texts("substrate_taps");
  spice.finish();
}

void read_simulation(TomlTable table, SimulationFacts& facts) {
  if (table.has("supply")) facts.supply = positive(table, "supply");
  facts.own_models = table.text_or("models", "");
  facts.pdk_folders = table.texts("pdk_folders");
  for (TomlTable& entry : table.tables("pdk_models")) {
    facts.pdk_models.push_back({entry.text("file"), entry.text_or("section", "")});
    entry.finish();
  }
  TomlTable parameters = table.table("parameters");
  for (const std::string& name : parameters.keys()) facts.parameters[name] = parameters.number(name);
  table.finish();
}

void read_isolation(TomlTable table, Technology& tech) {
  if (table.keys().empty()) return;
  tech.isolation = {.deep_well = layer(table, "deep_well", tech),
                    .p_well = layer(table, "p_well", tech),
                    .ring_width = tech.even(positive_length(table, "ring_width", tech)),
                    .deep_well_reach = positive_length(table, "deep_well_reach", tech),
                    .holds_n_wells = table.flag_or("holds_n_wells", false),
                    .needs_guard_ring = table.flag_or("guard_ring", false),
                    .thick_oxide = layer_or_none(table, "thick_oxide", tech),
                    .substrate_cut = layer_or_none(table, "substrate_cut", tech),
                    .junction_af_per_um2 = table.number("junction")};
  if (table.has("ring_space")) tech.isolation.ring_space = length(table, "ring_space", tech);
  if (table.has("thick_oxide_margin"))
    tech.isolation.thick_oxide_margin = length(table, "thick_oxide_margin", tech);
  table.finish();
}

void read_libraries(std::vector<TomlTable> tables, Technology& tech) {
  for (TomlTable& table : tables) {
    for (const std::string& name : table.texts("names")) {
      tech.libraries.push_back({name, table.text_or("prefix", name + "__"), table.texts("device_pins"),
                                table.texts("substrate_pins"), table.texts("well_pins"),
                                table.text_or("tap", ""), table.text_or("open_tap", ""),
                                table.text_or("filler", "")});
    }
    table.finish();
  }
}

void read_shuttle(TomlTable table, Technology& tech) {
  if (table.keys().empty()) return;
  constexpr double most_analog_pins = 1000;
  ShuttleFacts& shuttle = tech.shuttle;
  shuttle = {.analog_pins = static_cast<size_t>(std::min(positive(table, "analog_pins"), most_analog_pins)),
             .analog_clearance = length(table, "analog_clearance", tech),
             .analog_milliamps = table.number_or("analog_milliamps", 0),
             .stripe_layer = layer(table, "stripe_layer", tech),
             .stripe_width = tech.even(positive_length(table, "stripe_width", tech)),
             .stripe_space = tech.even(positive_length(table, "stripe_space", tech)),
             .stripe_margin = positive_length(table, "stripe_margin", tech),
             .rules = read_rules(table.table("rules"), tech)};
  if (tech.metal_number(shuttle.stripe_layer) < 2)
    table.reject("stripe_layer", "must be m2 or a higher metal");
  for (TomlTable& tile : table.tables("tiles")) {
    shuttle.tiles.push_back({tile.text("name"),
                             {positive_length(tile, "width", tech), positive_length(tile, "height", tech)},
                             tile.flag_or("analog_supply", false)});
    tile.finish();
  }
  if (shuttle.tiles.empty()) table.reject("tiles", "must list at least one tile");
  for (TomlTable& entry : table.tables("forbidden")) {
    shuttle.forbidden.push_back(gds_layer(entry, "gds"));
    entry.finish();
  }
  table.finish();
}

void read_style(TomlTable style, Technology& tech) {
  for (const std::string& generator : style.keys()) {
    TomlTable table = style.table(generator);
    for (const std::string& option : table.keys()) {
      StyleDefault& entry =
          tech.style.emplace_back(StyleDefault{generator, option, false, table.where(option)});
      if (table.node(option).is_boolean()) {
        entry.value = table.flag_or(option, false);
      } else if (table.node(option).is_number()) {
        entry.value = table.number(option);
      } else {
        entry.value = table.text(option);
      }
    }
  }
}

}  // namespace

Technology read_technology(const Source& file, const std::vector<const DeviceClass*>& classes) {
  const toml::table document = parse_toml(file, Code::bad_technology);
  TomlTable root(file, document, "");
  if (root.number("format") != format_version)
    root.reject("format", "must be 1", "a later format needs a later cairo");
  Technology tech;
  tech.name = root.text("name");
  tech.grid = Length::from_um(root.number("grid"));
  if (tech.grid <= 0) root.reject("grid", "must be at least 0.001");
  read_spice(root.table("spice"), tech);
  read_simulation(root.table("simulation"), tech.simulation);
  tech.signoff = read_signoff_decks(root, tech.simulation.pdk_folders);
  read_layers(root.table("layers"), tech);
  read_roles(root.table("roles"), tech);
  read_cuts(root.table("cuts"), tech);
  read_electrical(root.table("electrical"), tech);
  read_finishing(root.table("finishing"), tech);
  read_regions(root.table("regions"), tech);
  tech.rules = read_rules(root.table("rules"), tech);
  read_isolation(root.table("isolation"), tech);
  read_devices(root, classes, tech);
  read_antenna_diodes(root.table("electrical"), tech);
  read_stack(root.table("stack"), tech);
  read_corners(root.table("corners"), tech);
  read_libraries(root.tables("libraries"), tech);
  read_shuttle(root.table("tiny_tapeout"), tech);
  read_style(root.table("style"), tech);
  root.finish();
  return tech;
}

}  // namespace cairo
