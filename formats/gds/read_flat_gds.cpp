#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "core/text/diagnostic.hpp"
#include "core/text/strings.hpp"
#include "formats/gds/gds.hpp"
#include "formats/gds/stream.hpp"

namespace cairo {
namespace {

std::string only_top_cell(const gds::Stream& stream) {
  // KLayout keeps its libraries' parameters in a cell of this name, which refers to the cells that have any.
  constexpr std::string_view notes = "$$$CONTEXT_INFO$$$";
  std::set<std::string_view> used{notes};
  for (const gds::Stream::Entry& cell : stream.cells()) {
    if (cell.name != notes) used.insert(cell.used_cells.begin(), cell.used_cells.end());
  }
  std::vector<std::string> tops = names_of(stream.cells());
  if (tops.empty()) stream.reject("has no cells");
  std::erase_if(tops, [&](const std::string& name) { return used.contains(name); });
  if (tops.empty()) stream.reject("has no top cell, because its cells hold each other");
  if (tops.size() == 1) return tops[0];
  constexpr size_t most_listed = 10;
  const size_t count = tops.size();
  if (count > most_listed) {
    tops.resize(most_listed);
    tops.emplace_back("...");
  }
  fail_with_hint(Code::bad_usage, {}, fmt::format("the file has {} top cells: {}", count, joined(tops)),
                 "name one with --cell");
}

class StreamFlattener {
 public:
  explicit StreamFlattener(const gds::Stream& stream) : stream_(stream) {
    for (const gds::Stream::Entry& cell : stream.cells()) entries_.emplace(cell.name, &cell);
  }

  FlatGds flatten(const std::string& top) && {
    if (!entries_.contains(top))
      stream_.reject(fmt::format("has no cell '{}'", top), suggestion(top, names_of(stream_.cells())));
    load(top);
    flat_.cell.name = top;
    add(loaded_.at(top).structure, {}, flat_.cell.labels);
    return std::move(flat_);
  }

 private:
  struct Loaded {
    gds::Structure structure;
    size_t flat_size = 0;
  };

  /// Reads a cell and all under it, and returns its size once it is flat.
  size_t load(const std::string& name) {
    constexpr size_t deepest = 256;
    if (const auto known = loaded_.find(name); known != loaded_.end()) return known->second.flat_size;
    if (const auto again = std::ranges::find(path_, name); again != path_.end())
      stream_.reject(
          fmt::format("has a cell that holds itself: {} > {}", joined({again, path_.end()}, " > "), name));
    if (!entries_.contains(name))
      stream_.reject(fmt::format("lacks the cell '{}', which '{}' uses", name, path_.back()),
                     "write the file again, with its libraries' cells");
    if (entries_.count(name) > 1) stream_.reject(fmt::format("has two cells called '{}'", name));
    if (path_.size() > deepest) fail(Code::limit_exceeded, {}, "cells lie more than {} deep", deepest);

    path_.push_back(name);
    Loaded cell{stream_.read(*entries_.find(name)->second)};
    cell.flat_size = 1 + cell.structure.texts.size();
    for (const auto& entry : cell.structure.outlines) cell.flat_size += (entry.second.size() + 3) / 4;
    for (const gds::Placement& placement : cell.structure.placements) {
      if (cell.flat_size <= most_polygons) cell.flat_size += placement.count() * load(placement.cell);
    }
    if (cell.flat_size > most_polygons)
      fail(Code::limit_exceeded, {}, "cell '{}' has more than {} shapes once it is flat", name,
           most_polygons);
    path_.pop_back();
    return loaded_.emplace(name, std::move(cell)).first->second.flat_size;
  }

  void add(const gds::Structure& cell, const gds::Similarity& place, std::vector<GdsLabel>& labels) {
    for (const auto& [layer, outline] : cell.outlines) {
      Polygon& polygon = flat_.cell.polygons.emplace_back(layer, Polygon()).second;
      for (const gds::Place corner : outline) polygon.push_back(stream_.rounded(place(corner)));
    }
    for (const gds::Text& text : cell.texts)
      labels.push_back({text.layer, stream_.rounded(place(text.at)), text.text});
    for (const gds::Placement& placement : cell.placements) {
      if (placement.is_absolute && place.factor != 1.0)
        stream_.reject(fmt::format("gives '{}' an absolute angle or magnification", placement.cell),
                       "flatten that cell");
      const gds::Structure& inner = loaded_.at(placement.cell).structure;
      for (size_t i = 0; i < placement.count(); ++i)
        add(inner, place.after(placement.at(i)), flat_.inner_labels);
    }
  }

  const gds::Stream& stream_;
  std::multimap<std::string, const gds::Stream::Entry*> entries_;
  std::map<std::string, Loaded> loaded_;
  std::vector<std::string> path_;
  FlatGds flat_;
};

}  // namespace

FlatGds read_flat_gds(const std::string& bytes, const std::string& file_name, const std::string& cell) {
  const gds::Stream stream(bytes, file_name, {});
  return StreamFlattener(stream).flatten(cell.empty() ? only_top_cell(stream) : cell);
}

}  // namespace cairo
