#include "core/layout/gds_cell.hpp"

#include <algorithm>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"

namespace cairo {
namespace {

constexpr int deepest_reference = 64;

struct Flattener {
  const std::vector<GdsCell>& cells;
  const Location& blame;
  GdsCell result;
  size_t work = 0;

  void add(const std::string& name, const Transform& transform, int depth) {
    const auto cell = std::ranges::find(cells, name, &GdsCell::name);
    if (cell == cells.end()) {
      fail_with_hint(Code::bad_layout_file, blame, fmt::format("the file has no cell '{}'", name),
                     suggestion(name, names_of(cells)));
    }
    work += 1 + cell->polygons.size();
    if (depth > deepest_reference || work > most_polygons)
      fail(Code::limit_exceeded, blame, "cell '{}' holds itself or is too large", name);
    if (depth == 0) result.labels = cell->labels;
    for (const auto& polygon : cell->polygons) {
      for (Point& corner : result.polygons.emplace_back(polygon).second) corner = transform(corner);
    }
    for (const GdsReference& reference : cell->references)
      add(reference.cell, transform.after(reference.transform), depth + 1);
  }
};

}  // namespace

GdsCell flattened(const std::vector<GdsCell>& cells, const std::string& name, const Location& blame) {
  Flattener flattener{cells, blame, {.name = name}};
  flattener.add(name, {}, 0);
  return std::move(flattener.result);
}

}  // namespace cairo
