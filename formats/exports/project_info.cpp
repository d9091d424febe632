#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"

namespace cairo {
namespace {

std::string yaml_text(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : on_one_line(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

/// One line for each pad of a kind. A pad that goes both ways has two pins.
std::string pinout(const Tile& tile, const PortsByPin& ports, const char* pad,
                   std::initializer_list<const char*> buses, size_t most = ~size_t{0}) {
  std::string text;
  for (size_t bit = 0; bit < most && tile.find(fmt::format("{}[{}]", *buses.begin(), bit)); ++bit) {
    std::vector<std::string> names;
    for (const char* bus : buses) {
      if (const std::optional<size_t> pin = tile.find(fmt::format("{}[{}]", bus, bit)))
        names.insert(names.end(), ports[*pin].begin(), ports[*pin].end());
    }
    text += fmt::format("  {}[{}]: {}\n", pad, bit, yaml_text(joined(names)));
  }
  return text;
}

}  // namespace

std::string write_project_info(const Tile& tile, const PortsByPin& ports, const ShuttleFacts& shuttle) {
  size_t analog_pins = 0;
  for (size_t pin = 0; pin < tile.pins.size(); ++pin)
    analog_pins += tile.pins[pin].kind == Tile::Kind::analog && !ports[pin].empty() ? 1 : 0;
  std::string text = std::string(project_info_mark) + "project:\n";
  for (const auto& [key, value] : tile.info) text += fmt::format("  {}: {}\n", key, yaml_text(value));
  text += fmt::format(
      "  language: \"Analog\"\n  clock_hz: 0\n  tiles: {}\n  analog_pins: {}\n  uses_3v3: {}\n  top_module: "
      "{}\n"
      "  source_files:\n    - \"project.v\"\n\npinout:\n",
      yaml_text(tile.size.name), analog_pins, tile.size.has_analog_supply, yaml_text(tile.name));
  return text + pinout(tile, ports, "ui", {"ui_in"}) + pinout(tile, ports, "uo", {"uo_out"}) +
         pinout(tile, ports, "uio", {"uio_in", "uio_out"}) +
         pinout(tile, ports, "ua", {"ua"}, shuttle.analog_pins) + "\nyaml_version: 6\n";
}

}  // namespace cairo
