#pragma once

#include <string>
#include <vector>

#include "core/geometry/polygons.hpp"
#include "core/technology/technology.hpp"
#include "formats/gds/records.hpp"

namespace cairo::testing {

/// Writes GDSII record by record, with what our own writer never uses. Lengths are in nanometres, and a layer
/// goes by the technology's name for it.
class GdsBuilder {
 public:
  struct Turn {
    double degrees = 0;
    bool reflected = false;
    double magnification = 1;
  };

  /// It starts in the cell "top".
  explicit GdsBuilder(const Technology& tech);

  GdsBuilder& cell(const std::string& name);
  GdsBuilder& polygon(const GdsLayer& layer, Polygon corners);
  GdsBuilder& polygon(const std::string& layer, const Polygon& corners);
  GdsBuilder& box(const std::string& layer, const Box& box) { return polygon(layer, corners_of(box)); }
  /// `ends` is the path type. `extension` is for type 4.
  GdsBuilder& path(const std::string& layer, const Polygon& line, Length width, int ends = 0,
                   Length extension = 0);
  GdsBuilder& label(const std::string& layer, Point at, const std::string& text);
  GdsBuilder& place(const std::string& cell, Point at, const Turn& turn);
  GdsBuilder& array(const std::string& cell, int columns, int rows, Point pitch);

  std::string bytes() const;

 private:
  void add(gds::Record record, std::string data = {});
  void add_points(const Polygon& points);
  void begin_element(gds::Record kind, const GdsLayer& layer);

  const Technology& tech_;
  std::string bytes_;
};

std::string gzipped(const std::string& bytes);

}  // namespace cairo::testing
