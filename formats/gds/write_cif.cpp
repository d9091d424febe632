// Caltech Intermediate Form 2.0, with the customary extensions 9 for a cell's name and 94 for a label.
#include <algorithm>
#include <map>

#include "core/text/diagnostic.hpp"
#include "formats/gds/gds.hpp"

namespace cairo {
namespace {

/// A space or a semicolon would end the name.
std::string as_cif_name(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c <= ' ' || c == ';' || c == '"' || c == '\'' || c == ','; }, '_');
  return text;
}

std::string call_of(size_t symbol, const Transform& transform) {
  const Point along = Orientation{transform.orientation.quarters}(Point{1, 0});
  return fmt::format("C {}{} R {} {} T {} {};\n", symbol, transform.orientation.reflected ? " M Y" : "",
                     along.x.nm(), along.y.nm(), transform.offset.x.nm(), transform.offset.y.nm());
}

}  // namespace

std::string write_cif(const std::vector<GdsCell>& cells) {
  std::string text = "(Layers are named by their GDSII layer and datatype);\n";
  std::map<std::string, size_t> symbols;
  for (const GdsCell& cell : cells) {
    const size_t symbol = symbols.size() + 1;
    symbols[cell.name] = symbol;
    // CIF counts in hundredths of a micrometre, so this scale gives nanometres.
    text += fmt::format("DS {} 1 10;\n9 {};\n", symbol, as_cif_name(cell.name));
    std::optional<GdsLayer> current;
    const auto select = [&](const GdsLayer& layer) {
      if (current != layer) text += fmt::format("L L{}D{};\n", layer.number, layer.datatype);
      current = layer;
    };
    for (const auto& [layer, polygon] : cell.polygons) {
      select(layer);
      text += 'P';
      for (const Point& point : polygon) text += fmt::format(" {} {}", point.x.nm(), point.y.nm());
      text += ";\n";
    }
    for (const GdsLabel& label : cell.labels) {
      select(label.layer);
      text += fmt::format("94 {} {} {};\n", as_cif_name(label.text), label.at.x.nm(), label.at.y.nm());
    }
    for (const GdsReference& reference : cell.references)
      text += call_of(symbols.at(reference.cell), reference.transform);
    text += "DF;\n";
  }
  return text + fmt::format("C {};\nE\n", symbols.size());
}

}  // namespace cairo
