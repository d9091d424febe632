#include <cmath>
#include <numbers>

#include "formats/gds/gds.hpp"
#include "formats/gds/stream.hpp"

namespace cairo {
namespace {

Transform as_transform(const gds::Similarity& similarity, const gds::Stream& stream) {
  const gds::Place factor = similarity.factor;
  if (factor.real() * factor.imag() != 0 || std::abs(std::abs(factor) - 1) > 1e-6)
    stream.reject("has a magnified or slanted reference; flatten it");
  const auto quarters = static_cast<int>(std::lround(2 * std::arg(factor) / std::numbers::pi));
  return {{(quarters + 4) % 4, similarity.reflected}, stream.rounded(similarity.offset)};
}

}  // namespace

std::vector<GdsCell> read_gds(const std::string& bytes, const std::string& file_name, const Location& blame) {
  const gds::Stream stream(bytes, file_name, blame);
  std::vector<GdsCell> cells;
  size_t references = 0;
  for (const gds::Stream::Entry& entry : stream.cells()) {
    const gds::Structure structure = stream.read(entry);
    GdsCell& cell = cells.emplace_back(GdsCell{.name = entry.name});
    for (const auto& [layer, outline] : structure.outlines) {
      Polygon& polygon = cell.polygons.emplace_back(layer, Polygon()).second;
      for (const gds::Place corner : outline) polygon.push_back(stream.rounded(corner));
    }
    for (const gds::Text& text : structure.texts)
      cell.labels.push_back({text.layer, stream.rounded(text.at), text.text});
    for (const gds::Placement& placement : structure.placements) {
      references += placement.count();
      if (references > most_polygons) stream.reject("has an oversized array");
      for (size_t i = 0; i < placement.count(); ++i)
        cell.references.push_back({placement.cell, as_transform(placement.at(i), stream)});
    }
  }
  return cells;
}

}  // namespace cairo
