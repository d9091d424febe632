#include <fmt/core.h>

#include <algorithm>

#include "core/text/strings.hpp"
#include "formats/exports/exports.hpp"
#include "formats/pictures/palette.hpp"

namespace cairo {
namespace {

// KLayout's built-in fill patterns.
constexpr const char* solid = "I0";
constexpr const char* hollow = "I1";
constexpr const char* dotted = "I2";
constexpr const char* left_hatched = "I5";
constexpr const char* right_hatched = "I9";

}  // namespace

std::string write_layer_properties(const Technology& tech) {
  std::string text = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<layer-properties>\n";
  std::vector<GdsLayer> listed;
  const auto add = [&](const std::optional<GdsLayer>& gds, const std::string& name, const std::string& colour,
                       const char* pattern) {
    if (!gds || std::ranges::count(listed, *gds) > 0) return;
    listed.push_back(*gds);
    text += fmt::format(
        " <properties>\n  <frame-color>{0}</frame-color>\n  <fill-color>{0}</fill-color>\n  "
        "<dither-pattern>{1}</dither-pattern>\n"
        "  <visible>true</visible>\n  <name>{2} {3}/{4}</name>\n  <source>{3}/{4}@1</source>\n "
        "</properties>\n",
        xml_escaped(colour), pattern, xml_escaped(name), gds->number, gds->datatype);
  };
  const auto add_layer = [&](const Layer& layer, const std::string& colour, const char* pattern) {
    add(layer.gds, layer.name, colour, pattern);
    add(layer.label, layer.name + ".label", colour, hollow);
    add(layer.pin, layer.name + ".pin", colour, dotted);
    if (layer.fill) add(layer.fill->gds, layer.name + ".fill", colour, hollow);
    if (layer.slots) add(layer.slots->gds, layer.name + ".slot", colour, solid);
  };
  // Greys show on both a dark and a light background.
  for (const Paint& paint : palette(tech)) {
    const Layer& layer = tech[paint.layer];
    if (layer.is_cut) add_layer(layer, "#707070", solid);
    add_layer(layer, paint.colour,
              layer.level < 0        ? dotted
              : layer.level % 2 == 0 ? left_hatched
                                     : right_hatched);
  }
  for (const Layer& layer : tech.layers) add_layer(layer, "#a0a0a0", hollow);
  add(tech.boundary, "boundary", "#808080", hollow);
  return text + "</layer-properties>\n";
}

}  // namespace cairo
