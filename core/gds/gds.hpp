#pragma once

#include <string>
#include <vector>

#include "core/geometry/polygons.hpp"
#include "core/geometry/transform.hpp"
#include "core/technology/layer.hpp"
#include "core/text/source.hpp"

namespace cairo {

struct GdsLabel {
  GdsLayer layer;
  Point at;
  std::string text;
};

struct GdsReference {
  std::string cell;
  Transform transform;
};

struct GdsCell {
  std::string name;
  std::vector<std::pair<GdsLayer, Polygon>> polygons;
  std::vector<GdsLabel> labels;
  std::vector<GdsReference> references;
};

/// A GDSII stream in nanometres, with fixed dates so that equal layouts give equal bytes.
std::string write_gds(const std::vector<GdsCell>& cells);

/// The same cells as CIF. The last is the top.
std::string write_cif(const std::vector<GdsCell>& cells);

/// Paths become polygons and arrays become single references. `blame` is the place that named the file.
std::vector<GdsCell> read_gds(const std::string& bytes, const std::string& file_name,
                              const Location& blame = {});

/// One cell with the polygons of everything under it, and its own labels.
GdsCell flattened(const std::vector<GdsCell>& cells, const std::string& name, const Location& blame = {});

}  // namespace cairo
