// A GDSII file as it is written. A cell is read only when it is asked for, so the others may hold anything.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/geometry/box.hpp"
#include "core/technology/layer.hpp"
#include "core/text/source.hpp"
#include "formats/gds/path_outline.hpp"

namespace cairo::gds {

/// Negates y if `reflected`, then turns and magnifies, and then shifts.
struct Similarity {
  bool reflected = false;
  Place factor = 1;
  Place offset;

  Place operator()(Place p) const { return (reflected ? std::conj(p) : p) * factor + offset; }
  /// `inner` first, then this.
  Similarity after(const Similarity& inner) const {
    return {reflected != inner.reflected, (reflected ? std::conj(inner.factor) : inner.factor) * factor,
            (*this)(inner.offset)};
  }
};

/// A reference, or an array of them.
struct Placement {
  std::string cell;
  Similarity first;
  size_t columns = 1;
  size_t rows = 1;
  Place column_step;
  Place row_step;
  bool is_absolute = false;  ///< Its angle or magnification ignores those of the cells above.

  size_t count() const { return columns * rows; }
  Similarity at(size_t index) const {
    const size_t row = index / columns;
    return {first.reflected, first.factor,
            first.offset + column_step * static_cast<double>(index % columns) +
                row_step * static_cast<double>(row)};
  }
};

struct Text {
  GdsLayer layer;
  Place at;
  std::string text;
};

/// What one cell holds. Its paths have become polygons.
struct Structure {
  std::vector<std::pair<GdsLayer, Outline>> outlines;
  std::vector<Text> texts;
  std::vector<Placement> placements;
};

class Stream {
 public:
  struct Entry {
    std::string name;
    std::string_view records;
    std::vector<std::string_view> used_cells;
  };

  /// `bytes` must outlive it, and may be compressed by gzip. `blame` is the place that named the file.
  Stream(std::string_view bytes, std::string file_name, Location blame);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  const std::vector<Entry>& cells() const { return cells_; }
  Structure read(const Entry& cell) const;
  /// Fails if it is out of range.
  Point rounded(Place place) const;
  /// The message follows the file's name.
  [[noreturn]] void reject(std::string_view problem, std::string hint = {}) const;

 private:
  std::string file_name_;
  Location blame_;
  std::string uncompressed_;
  double nanometres_per_unit_ = 0;
  std::vector<Entry> cells_;
};

}  // namespace cairo::gds
